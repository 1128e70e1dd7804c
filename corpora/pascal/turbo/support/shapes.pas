unit shapes;
{$mode objfpc}
interface
const title = 'shapes';
type amount = integer;
function area(side: amount): amount;
function describe(c: char): string; overload;

implementation
uses counters;

function area(side: amount): amount;
begin result := side * side end;

function describe(c: char): string;
begin result := 'a letter after ' + counters.describe(count) end;

initialization
  writeln('shapes starts')
finalization
  writeln('shapes ends');
  flush(output)
end.
