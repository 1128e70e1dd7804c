{$mode objfpc}{$H+}
uses sysutils;
var moment: tdatetime; year, month, day: word; started: qword;
begin
  moment := encodedate(2024, 1, 31) + encodetime(14, 7, 9, 45);
  writeln(moment:0:6, ' ', datetimetostr(moment), ' ', datetostr(incmonth(moment)), ' ', timetostr(moment));
  writeln(formatdatetime('dddd d mmmm yyyy "at" h:mm am/pm', moment), ' ', formatdatetime('yy/mm/dd hh:nn:ss.zzz', moment));
  decodedate(moment + 30, year, month, day);
  writeln(year, ' ', longmonthnames[month], ' ', day, ' ', formatsettings.shortdaynames[dayofweek(moment)]);
  writeln(isleapyear(1900), ' ', isleapyear(2000), ' ', tryencodedate(2023, 2, 29, moment));
  shortdateformat := 'yyyy/mm/dd'; dateseparator := '.';
  writeln(datetostr(strtodate('1999.12.31') + 1), ' ', strtotime('6:00 pm'):0:2);
  try
    encodedate(2023, 13, 1)
  except
    on e: econverterror do writeln(e.message)
  end;
  started := gettickcount64; sleep(20);
  writeln(gettickcount64 - started >= 20, ' ', now > encodedate(2020, 1, 1))
end.
