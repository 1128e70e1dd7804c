program branches;
begin
  if true then writeln(1);
  else writeln(2)
end.
