{$mode objfpc}
var
  fixed: array[3..7] of integer = (5, 3, 9, 1, 7);
  n: integer;

function total(const items: array of integer): integer;
begin
  if length(items) = 0 then exit(0);
  result := items[0];
  if high(items) > 0 then result += total(items[1..high(items)])
end;

procedure double_all(var items: array of integer);
var i: integer;
begin
  for i := low(items) to high(items) do items[i] *= 2
end;

procedure spoil(items: array of integer);
begin items[0] := -1 end;

begin
  writeln(total(fixed), ' ', total([1, 2]), ' ', total([]), ' ', total(fixed[4..5]));
  double_all(fixed[4..5]); double_all(fixed[7]); spoil(fixed);
  for n in fixed do write(n, ' ');
  writeln
end.
