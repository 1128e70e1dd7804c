program slips;
var a integer;
    b: integer;
begin
  a = 1;
  b := 2
  writeln(b);
  if a < b and b < 3 then writeln(a)
end.
