{ Lists each Friday the 13th of two centuries. Nearly all its work is in the library. }
program Dates;
uses SysUtils, DateUtils;
var
  Date, Last: TDateTime;
  Year, Month, Day: Word;
begin
  Date := EncodeDate(1900, 1, 1);
  Last := EncodeDate(2099, 12, 31);
  while Date <= Last do
  begin
    DecodeDate(Date, Year, Month, Day);
    if (DayOfWeek(Date) = 6) and (Day = 13) then WriteLn(FormatDateTime('yyyy-mm-dd', Date));
    Date := IncDay(Date, 1);
  end;
end.
