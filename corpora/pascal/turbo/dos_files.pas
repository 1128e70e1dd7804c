uses dos;
var folder: dirstr; name: namestr; extension: extstr; f: text; found: searchrec; made: datetime;
begin
  fsplit('/home/ada/notes.old.txt', folder, name, extension);
  writeln(folder, ' ', name, ' ', extension, ' ', fexpand('/a/b/../c'));
  assign(f, 'only.dat'); rewrite(f); write(f, 'abc'); close(f);
  findfirst('onl?.dat', anyfile, found);
  while doserror = 0 do
  begin
    unpacktime(found.time, made);
    writeln(found.name, ' ', found.size, ' ', found.attr and directory, ' ', made.year > 2020);
    findnext(found)
  end;
  writeln(doserror);
  findclose(found); erase(f)
end.
