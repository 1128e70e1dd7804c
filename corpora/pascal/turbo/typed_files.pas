{ A file of records, changed in place and cut short. }
type student = record name: string[10]; mark: real; passed: boolean end;
var f: file of student; s: student; i: integer;
begin
  assign(f, 'class.dat'); rewrite(f);
  for i := 1 to 4 do
  begin
    s.name := 'pupil ' + chr(64 + i); s.mark := 2.5 * i; s.passed := s.mark > 5;
    write(f, s)
  end;
  close(f);
  reset(f);
  seek(f, 1); read(f, s); s.mark := 6; s.passed := true;
  seek(f, filepos(f) - 1); write(f, s);
  seek(f, filesize(f) - 1); truncate(f);
  seek(f, 0);
  while not eof(f) do begin read(f, s); writeln(filepos(f), ' ', s.name, s.mark:5:1, ' ', s.passed) end;
  writeln(sizeof(student), ' ', filesize(f));
  close(f); erase(f)
end.
