program faults;
var count: integer; name: string; count: real;
procedure greet(who: string); begin writeln(who) end;
begin
  cuont := 1;
  cuont := cuont + 1;
  count := 2.5;
  greet(name, 2);
  if count then writeln(name + 1)
end.
