program lists;
type entry = record name: string; marks: list of integer end;
var all: list of entry; e: entry; i: integer;
begin
  new(all);
  e.name := 'Ada'; new(e.marks); insert(9, e.marks); insert(e, all);
  e.name := 'Bo'; new(e.marks); insert(e, all, 1);
  insert(7, all[2].marks, 1);
  for i := 1 to length(all) do writeln(all[i].name, length(all[i].marks):2);
  delete(all, 1, 1);
  writeln(all[1].marks[1]:1);
  dispose(all)
end.
