{ A multiplication table. }
program loop(output);
var row, column: integer;
begin
  for row := 1 to 12 do
  begin
    for column := 1 to 12 do write(row * column:4);
    writeln
  end
end.
