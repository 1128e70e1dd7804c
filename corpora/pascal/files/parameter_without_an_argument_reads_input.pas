program count(f, output);
var f: file of char; c: char; n: integer;
begin
  reset(f); n := 0;
  while not eof(f) do begin read(f, c); inc(n) end;
  writeln(n:1)
end.
