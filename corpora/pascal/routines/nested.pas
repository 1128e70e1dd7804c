program nested(output);
var total: integer;
procedure outer(n: integer);
var local: integer;
  procedure inner;
  begin local := local + n; total := total + 1 end;
begin
  local := 0;
  inner;
  if n > 1 then outer(n - 1);
  inner;
  write(local:3)
end;
begin total := 0; outer(3); writeln(total:3) end.
