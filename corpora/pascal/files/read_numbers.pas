program numbers(input, output);
var i, j: integer; x, y: real; c: char;
begin
  read(i, c); readln(x); read(j, y);
  writeln(i:1, c, x:6:1, j:3, y:7:2)
end.
