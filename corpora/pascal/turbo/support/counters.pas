unit counters;
{$mode objfpc}
interface
const title = 'counters';
type amount = byte;
var count: amount;
procedure bump(steps: amount = 1);
function describe(n: amount): string; overload;

implementation
uses shapes;

procedure bump(steps: amount);
begin count += steps * area(1) end;

function describe(n: amount): string;
begin describe := 'a number' end;

initialization
  writeln('counters starts')
finalization
  writeln('counters ends at ', count);
  flush(output)
end.
