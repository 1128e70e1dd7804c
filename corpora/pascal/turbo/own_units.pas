{ The later unit's names hide the earlier one's. }
uses counters in 'support/counters.pas', shapes;
var mine: counters.amount;
begin
  writeln(title, ' ', counters.title, ' ', sizeof(mine), ' ', sizeof(amount));
  bump; bump(5);
  writeln(count, ' ', area(3), ' ', describe(1), ' ', describe('x'));
  halt(3)
end.
