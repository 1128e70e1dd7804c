program names;
type Size = integer;
var size, SIZE: Size;
begin size := 1; SIZE := 2; writeln(size:2, SIZE:2) end.
