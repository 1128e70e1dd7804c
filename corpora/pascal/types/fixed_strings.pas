program words(output);
var a, b: packed array[1..5] of char;
begin
  a := 'apple'; b := a; b[5] := 'y';
  writeln(a, ' ', b, a < b, a = 'apple', a:7, b:3)
end.
