program scopes(output);
var a: array[1..2] of record x: integer; inner: record x, y: integer end end; i, y: integer;
begin
  i := 1; y := 0;
  with a[i] do begin i := 2; x := 5 end;
  with a[1], inner do begin x := 6; y := 7 end;
  writeln(a[1].x:2, a[1].inner.x:2, a[1].inner.y:2, y:2)
end.
