program buffers(input, output);
var f: file of record n: integer; c: char end;
begin
  rewrite(f);
  while not eoln do
  begin f^.c := input^; f^.n := ord(input^); put(f); get(input) end;
  reset(f);
  while not eof(f) do
  begin output^ := f^.c; put(output); write(f^.n:4); get(f) end;
  page(output); writeln('next')
end.
