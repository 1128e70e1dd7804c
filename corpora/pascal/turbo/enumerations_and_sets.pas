type
  suit = (clubs, hearts = 5, spades);
  day = (mon, tue, wed);
  {$scopedenums on}
  shift = (mon, late);
var
  days: set of day; d: day; s: string;
begin
  writeln(spades, ' ', ord(spades), ' ', low(suit), ' ', succ(mon):5, '|', shift.late);
  readln(d); str(d, s);
  days := [mon]; include(days, d); exclude(days, mon);
  for d in days >< [tue, wed] do write(d, ' ');
  writeln(s, ' ', days <= [tue, wed], ' ', days = []);
  d := mon; dec(d);
  writeln(ord(d), ' ', ord(d) * ord(d) - 5)
end.
