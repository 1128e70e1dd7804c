program numbers;
var n: integer;
begin read(n) end.
