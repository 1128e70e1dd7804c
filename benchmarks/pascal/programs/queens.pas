program queens(output);
const
  n = 11;
var
  column: array[1..n] of boolean;
  rising: array[2..22] of boolean;
  falling: array[-10..10] of boolean;
  i, solutions: integer;

procedure place(row: integer);
var
  c: integer;
begin
  for c := 1 to n do
    if column[c] and rising[row + c] and falling[row - c] then
      if row = n then
        solutions := solutions + 1
      else
      begin
        column[c] := false; rising[row + c] := false; falling[row - c] := false;
        place(row + 1);
        column[c] := true; rising[row + c] := true; falling[row - c] := true
      end
end;

begin
  for i := 1 to n do column[i] := true;
  for i := 2 to 22 do rising[i] := true;
  for i := -10 to 10 do falling[i] := true;
  solutions := 0;
  place(1);
  writeln(solutions:1)
end.
