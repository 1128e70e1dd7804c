program apply(output);
var n: integer;
procedure double(var x: integer); begin x := 2 * x end;
procedure thrice(procedure step(var y: integer); var x: integer);
begin step(x); step(x); step(x) end;
begin n := 1; thrice(double, n); writeln(n:1) end.
