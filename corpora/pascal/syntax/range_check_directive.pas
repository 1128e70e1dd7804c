program checks;
var b: byte; n: integer;
begin
  n := 257;
  {$R-} b := n; {$R+}
  writeln(b:1);
  b := n
end.
