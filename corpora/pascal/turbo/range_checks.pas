var
  b: byte; n: integer = 300;
begin
  {$push}{$R+}{$pop}
  b := n;
  writeln(b);
  {$R+}
  writeln(byte(n));
  b := n;
  writeln('not reached')
end.
