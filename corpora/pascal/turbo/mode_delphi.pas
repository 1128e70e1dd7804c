{$mode delphi}
type
  source = function: integer;
  spot = record x: integer end;
var give: source; n: integer; p: ^spot;

function four: integer; begin result := 4 end;
function origin: spot; begin origin.x := 7 end;

begin
  give := four;
  n := give;
  new(p); p.x := origin.x;
  writeln(n, ' ', give + 1, ' ', @give = nil, ' ', p.x, ' ', sizeof(n))
end.
