program aliasing(output);
var x: integer; a: array[1..3] of integer; r: record f: integer end; i: integer;
procedure both(var p, q: integer);
begin p := 1; q := q + 1; writeln(p:2, q:2) end;
procedure moveindex(var p: integer);
begin i := 3; p := 9; writeln(a[2]:2) end;
begin
  both(x, x);
  both(a[1], a[1]);
  both(r.f, r.f);
  i := 2;
  moveindex(a[i])
end.
