uses dos;
var year, month, day, weekday, hour, minute, second, hundredths: word; moment: datetime; stamp: longint;
begin
  getdate(year, month, day, weekday); gettime(hour, minute, second, hundredths);
  writeln((year > 2020) and (month in [1..12]) and (day in [1..31]) and (weekday < 7));
  writeln((hour < 24) and (minute < 60) and (second < 60) and (hundredths < 100));
  with moment do begin year := 1999; month := 12; day := 31; hour := 23; min := 59; sec := 59 end;
  packtime(moment, stamp); unpacktime(stamp, moment);
  writeln(stamp, ' ', moment.year, ' ', moment.sec)
end.
