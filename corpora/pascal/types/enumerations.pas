program days(output);
type day = (mon, tue, wed, thu, fri); early = mon..wed;
var d: day; e: early; hours: array[day] of integer;
begin
  for d := fri downto mon do hours[d] := 10 * ord(d);
  e := succ(mon);
  writeln(hours[e]:3, hours[pred(fri)]:3, e < wed, ord(true):2)
end.
