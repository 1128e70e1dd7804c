program undefined(output);
var a: array[1..2] of integer;
begin a[1] := 1; writeln(a[1] + a[2]) end.
