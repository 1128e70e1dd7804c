{ Folds long lists by recursion, and integrates adaptively, with routines as parameters. }
program walks(output);
const
  rounds = 300;
  cells = 50000;
type
  link = ^cell;
  cell = record
    item: integer;
    next: link
  end;
var
  head, p: link;
  i, checksum: integer;
  area: real;

function fold(p: link; function combine(a, b: integer): integer): integer;
begin
  if p = nil then fold := 0 else fold := combine(p^.item, fold(p^.next, combine))
end;

function integral(function f(x: real): real; a, b, fa, fb: real): real;
var middle, fm: real;
begin
  middle := (a + b) / 2;
  fm := f(middle);
  if abs(fa + fb - 2 * fm) < 1e-9 then
    integral := (b - a) * (fa + 4 * fm + fb) / 6
  else
    integral := integral(f, a, middle, fa, fm) + integral(f, middle, b, fm, fb)
end;

function larger(a, b: integer): integer;
begin
  if a > b then larger := a else larger := b
end;

procedure measure(weight: integer);
  function weighted(a, b: integer): integer;
  begin
    weighted := (a * weight + b) mod 1000003
  end;
  function bell(x: real): real;
  begin
    bell := 1 / (1 + weight * x * x)
  end;
begin
  checksum := (checksum + fold(head, weighted) + fold(head, larger)) mod 1000003;
  area := area + integral(bell, 0, 1, bell(0), bell(1))
end;

begin
  head := nil;
  for i := 1 to cells do
  begin
    new(p);
    p^.item := i * 7919 mod 10007;
    p^.next := head;
    head := p
  end;
  checksum := 0; area := 0;
  for i := 1 to rounds do measure(i);
  writeln(checksum:1, area:12:5)
end.
