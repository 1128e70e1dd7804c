program bits;
var n: integer;
begin
  n := %1100;
  writeln(n and 10:3, n or 10:3, n xor 10:3, not n:4, n shl 2 + 1:4, n shr 2:3, $ff:4, true xor true)
end.
