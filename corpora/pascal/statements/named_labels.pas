program countdown;
label again;
var n: integer;
begin
  n := 3;
again: write(n:2); dec(n);
  if n > 0 then goto again;
  writeln
end.
