{$mode objfpc}
var i, j: integer;

function root_of(square: integer): integer;
begin
  for result := 0 to square do
    if result * result = square then exit;
  exit(-1)
end;

begin
  for i := 1 to 5 do
  begin
    case i of
      2: continue;
      4: break
    end;
    j := 0;
    repeat
      inc(j);
      if odd(j) then continue;
      write(i, ':', j, ' ')
    until j >= 5
  end;
  writeln(i, ' ', root_of(49), ' ', root_of(50))
end.
