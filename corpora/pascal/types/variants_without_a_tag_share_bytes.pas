program overlay;
var u: record case boolean of true: (w: word); false: (b: array[1..2] of byte) end;
begin
  u.w := $11223344;
  writeln(hex(u.b[1]), ' ', hex(u.b[2]));
  u.b[1] := $FF;
  writeln(hex(u.w))
end.
