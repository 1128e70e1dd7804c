program leave;
function firstover(limit: integer): integer;
var i: integer;
begin
  for i := 1 to 100 do if i * i > limit then exit(i);
  firstover := 0
end;
procedure early; begin write('a'); exit; write('b') end;
begin
  early;
  writeln(firstover(50):2);
  halt(3);
  writeln('unreached')
end.
