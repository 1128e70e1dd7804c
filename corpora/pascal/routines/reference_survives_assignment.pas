program survives(output);
type inner = record n: integer end;
var a, b: array[1..2] of inner;
procedure look(var r: inner);
begin a := b; writeln(r.n:1); r.n := 8; writeln(a[2].n:1, b[2].n:2) end;
begin
  a[1].n := 0; a[2].n := 1; b[1].n := 0; b[2].n := 7;
  look(a[2])
end.
