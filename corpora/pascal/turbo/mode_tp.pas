{$mode tp}
{ Comments do not nest: { }
var i, depth: integer;

function down: integer;
begin
  inc(depth);
  if depth < 3 then down := down + 1 else down := 0
end;

begin
  for i := 1 to 9 do
  begin
    write(i, ' ');
    if i = 2 then i := 7
  end;
  writeln(down, ' ', sizeof(i))
end.
