{ Reads lines of a station, a time and a temperature, and sums up each station. }
program Readings;
{$mode objfpc}
type
  TSummary = record
    Count, Latest: LongInt;
    Sum, Squares, Lowest, Highest: Double;
  end;
var
  Stations: array[1..50] of TSummary;
  Station, Time: LongInt;
  Degrees: Double;
begin
  while not Eof do
  begin
    ReadLn(Station, Time, Degrees);
    with Stations[Station] do
    begin
      if (Count = 0) or (Degrees < Lowest) then Lowest := Degrees;
      if (Count = 0) or (Degrees > Highest) then Highest := Degrees;
      if Time > Latest then Latest := Time;
      Inc(Count);
      Sum := Sum + Degrees;
      Squares := Squares + Sqr(Degrees);
    end;
  end;
  for Station := Low(Stations) to High(Stations) do
    with Stations[Station] do
      if Count > 0 then
        WriteLn(Station:3, Count:8, Latest:11, Lowest:8:2, Highest:8:2, Sum / Count:9:4,
          Sqrt(Squares / Count - Sqr(Sum / Count)):9:4);
end.
