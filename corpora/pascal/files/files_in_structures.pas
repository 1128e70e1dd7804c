program several(output);
var f: array[1..2] of file of integer; p: ^text; i, n: integer;
begin
  for i := 1 to 2 do begin rewrite(f[i]); write(f[i], i, 10 * i); reset(f[i]) end;
  read(f[2], i, n); write(n:3);
  new(p); rewrite(p^); writeln(p^, f[1]^); reset(p^); read(p^, n); writeln(n:2)
end.
