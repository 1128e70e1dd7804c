{ Adds up damped circular waves from several sources on a pond. }
program waves(output);
const
  frames = 50;
  side = 200;
  sources = 6;
type
  source = record
    x, y, frequency, strength: real
  end;
var
  emitters: array[1..sources] of source;
  frame, i, j: integer;
  h, energy, highest, slope: real;

function height(px, py, time: real): real;
var k: integer; distance, sum: real;
begin
  sum := 0;
  for k := 1 to sources do
    with emitters[k] do
    begin
      distance := sqrt(sqr(px - x) + sqr(py - y));
      sum := sum + strength * exp(-distance / 8) * sin(frequency * (distance - time))
    end;
  height := sum
end;

begin
  for i := 1 to sources do
    with emitters[i] do
    begin
      x := 10 + 7 * cos(i);
      y := 10 + 7 * sin(i);
      frequency := 1 + ln(i + 1);
      strength := 1 / sqrt(i)
    end;
  for frame := 1 to frames do
  begin
    energy := 0; highest := 0; slope := 0;
    for i := 1 to side do
      for j := 1 to side do
      begin
        h := height(i / 10, j / 10, frame / 4);
        energy := energy + sqr(h);
        slope := slope + arctan(h);
        if abs(h) > highest then highest := abs(h)
      end;
    writeln(frame:4, energy:14:4, highest:10:5, slope:14:4)
  end
end.
