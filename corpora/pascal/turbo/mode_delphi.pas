{$mode delphi}
type
  source = function: integer;
  spot = record x: integer end;
  pair = array[1..2] of integer;
var give: source; n: integer; p: ^spot; row: ^pair;

function four: integer; begin result := 4 end;
function origin: spot; begin origin.x := 7 end;

begin
  give := four;
  n := give;
  new(p); p.x := origin.x;
  new(row); row[2] := 5; write(row^[2], ' ');
  writeln(n, ' ', give + 1, ' ', @give = nil, ' ', p.x, ' ', sizeof(n))
end.
