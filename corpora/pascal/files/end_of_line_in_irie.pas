program ends;
var f: text; c: char;
begin
  rewrite(f); writeln(f, 'a'); write(f, 'b'); reset(f);
  while not eof(f) do begin read(f, c); write(ord(c):3) end;
  writeln
end.
