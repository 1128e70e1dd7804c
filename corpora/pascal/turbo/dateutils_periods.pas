uses sysutils, dateutils;
var born, party: tdatetime; years, months, days: word;
procedure show(moment: tdatetime);
begin writeln(formatdatetime('yyyy-mm-dd hh:nn:ss', moment)) end;
begin
  born := encodedatetime(2000, 2, 29, 6, 30, 0, 0);
  party := scandatetime('dd.mm.yyyy hh:nn', '15.01.2021 20:00');
  writeln(yearsbetween(born, party), ' ', monthsbetween(born, party), ' ', daysbetween(born, party), ' ', hoursbetween(party, born));
  periodbetween(born, party, years, months, days); writeln(years, ' ', months, ' ', days);
  writeln(yearof(born), ' ', dayoftheyear(born), ' ', dayoftheweek(born), ' ', weekof(party), ' ', daysinmonth(born));
  show(incyear(born)); show(incday(born, -60)); show(incminute(party, 300));
  show(startoftheweek(party)); show(endofthemonth(born)); show(recodehour(born, 23));
  writeln(datetimetounix(party), ' ', comparedate(born, party), ' ', isvaliddate(2100, 2, 29));
  show(unixtodatetime(1000000000))
end.
