{ The functions of reals that need no unit. The type of sqrt is that of its argument. }
var x: double; s: single; i: integer;
begin
  x := 2; s := 2;
  writeln(sqrt(x), sqrt(s));
  i := 16; writeln(sqrt(i));
  writeln(sin(pi / 6):0:6, ' ', cos(x):0:6, ' ', arctan(1) * 4:0:10);
  writeln(exp(x):0:8, ' ', ln(x):0:8);
  for i := -5 to 5 do write(round(i / 2), ':', trunc(i / 2), ' ');
  writeln;
  x := -3.75; writeln(int(x):0:2, ' ', frac(x):0:2, ' ', round(1e15 + x))
end.
