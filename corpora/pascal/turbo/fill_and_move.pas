{ Variables as bytes. }
type entry = record name: ansistring; size: longint end;
var
  a: array[1..5] of longint; grid: array[0..2, 0..2] of smallint; seen: array['a'..'c'] of boolean;
  list: array[1..3] of entry; grown: array of word; s: string; long: ansistring; i: integer;
begin
  fillchar(a, sizeof(a), $3f); fillchar(a[2], 6, 0); writeln(a[1], ' ', a[2], ' ', a[3]);
  fillchar(grid, sizeof(grid), 255); fillword(grid[1, 1], 3, 7);
  writeln(grid[1, 0], ' ', grid[1, 1], ' ', grid[2, 0], ' ', grid[2, 1]);
  fillchar(seen, sizeof(seen), true); writeln(seen['b']);
  for i := 1 to 5 do a[i] := i;
  move(a[1], a[2], 4 * sizeof(longint));
  for i := 1 to 5 do write(a[i]);
  writeln(' ', comparebyte(a[1], a[2], 4), ' ', comparebyte(a[1], a[2], 8));
  list[1].name := 'one'; list[2].name := 'two'; list[3].size := 3;
  move(list[2], list[1], sizeof(entry)); fillchar(list[2], 2 * sizeof(entry), 0);
  writeln(list[1].name, ' [', list[2].name, '] ', list[3].size);
  setlength(grown, 4); fillchar(grown[0], 8, 1); move(a[5], grown[1], 4);
  writeln(grown[0], ' ', grown[1], ' ', grown[2], ' ', grown[3]);
  fillchar(s[1], 8, '-'); s[0] := chr(8); writeln(s);
  long := 'abcdef'; move(long[1], long[3], 3); move(long[5], s[2], 2); writeln(long, ' ', s)
end.
