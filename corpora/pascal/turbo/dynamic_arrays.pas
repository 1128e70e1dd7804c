{$mode objfpc}{$modeswitch arrayoperators}
type
  numbers = array of integer;
  spot = record x, y: integer end;
var
  a, b: numbers; grid, rows: array of numbers; spots: array of spot; one: spot;

function upto(last: integer): numbers;
begin
  result := nil;
  while length(result) < last do result := result + [length(result) + 1]
end;

procedure show(const items: numbers);
var n: integer;
begin
  for n in items do write(n, ' ');
  writeln('(', length(items), ')')
end;

begin
  a := upto(3); b := a; b[0] := 9;
  show(a);
  setlength(b, 4); b[1] := 8;
  show(a); show(b);
  insert(7, a, 1); delete(a, 0, 1);
  show(concat(a, copy(b, 1, 2))); show([0] + numbers.create(4, 5));
  setlength(grid, 2, 2); rows := copy(grid); rows[1, 1] := 6;
  show(grid[1]);
  one.x := 1; spots := [one, one]; spots[0].x := 2;
  writeln(one.x, spots[0].x, spots[1].x);
  { What changes nothing leaves the array shared. }
  a := upto(3); b := a;
  delete(b, -1, 3); delete(b, 3, 1); insert(upto(0), b, 0);
  b[0] := 0; show(a)
end.
