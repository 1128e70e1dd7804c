type
  halves = packed record low, high: byte end;
  quarters = array[0..3] of byte;
  colour = (red, green, blue);
var
  c: char = 'a'; w: word = $1234; l: longint = $01020304; s: single = 1; parts: quarters;
begin
  writeln(byte(w), ' ', shortint(200), ' ', char(66), ' ', colour(2), ' ', integer(true));
  inc(byte(c)); byte(c) := byte(c) + 1;
  halves(w).high := 1;
  quarters(l)[3] := 0; parts := quarters(l);
  writeln(c, ' ', w, ' ', l, ' ', parts[0], ' ', longint(s), ' ', double(l):0:1);
  longint(parts) := 258;
  with halves(w) do writeln(low, ' ', high, ' ', parts[0], parts[1])
end.
