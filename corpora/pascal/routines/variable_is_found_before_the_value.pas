program order;
var a: array[1..2] of integer; i: integer;
function bump: integer; begin i := i + 1; bump := 7 end;
begin i := 1; a[i] := bump; writeln(a[1]:2, a[2]:2) end.
