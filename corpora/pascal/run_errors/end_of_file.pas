program ended;
var n: integer;
begin read(n, n) end.
