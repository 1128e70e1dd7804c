{ Blocks of bytes. }
var f: file; numbers: array[1..3] of smallint; buffer: array[0..3] of byte; got, i: integer;
begin
  numbers[1] := 1; numbers[2] := -2; numbers[3] := 513;
  assign(f, 'raw.bin'); rewrite(f, 1);
  blockwrite(f, numbers, sizeof(numbers));
  reset(f, 1);
  repeat
    blockread(f, buffer, sizeof(buffer), got);
    for i := 0 to got - 1 do write(buffer[i]:4);
    writeln(' (', got, ')')
  until got = 0;
  reset(f, 2); writeln(filesize(f));
  close(f); erase(f)
end.
