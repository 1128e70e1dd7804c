program matrix(output);
const
  n = 250;
type
  square = array[1..n, 1..n] of real;
var
  a, b, c: square;
  i, j: integer;
  trace: real;

procedure multiply(var a, b, c: square);
var
  i, j, k: integer;
  sum: real;
begin
  for i := 1 to n do
    for j := 1 to n do
    begin
      sum := 0;
      for k := 1 to n do sum := sum + a[i, k] * b[k, j];
      c[i, j] := sum
    end
end;

begin
  for i := 1 to n do
    for j := 1 to n do
    begin
      a[i, j] := (i + j) / 4;
      b[i, j] := (i - 2 * j) / 8
    end;
  multiply(a, b, c);
  trace := 0;
  for i := 1 to n do trace := trace + c[i, i];
  writeln(trace:1:5)
end.
