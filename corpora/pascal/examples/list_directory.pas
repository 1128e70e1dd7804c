{ Lists a directory and all below it, with the sizes of the files: list_directory.pas [DIRECTORY] }
program lister(start);
var
  start: filename;

function sizeoffile(path: filename): integer;
var f: binary;
begin
  reset(f, path);
  sizeoffile := filesize(f)
end;

procedure walk(path: filename; indent: string);
var
  d: dir;
  name: filename;
  mode: integer;
begin
  opendir(d, path);
  readdir(d, name);
  while name <> '' do
  begin
    if (name <> '.') and (name <> '..') then
    begin
      getfilemode(path + dirsep + name, mode);
      if mode and dir_bit <> 0 then
      begin
        writeln(indent, name, dirsep);
        walk(path + dirsep + name, indent + '  ')
      end
      else
        writeln(indent, name, ' (', sizeoffile(path + dirsep + name):1, ' bytes)')
    end;
    readdir(d, name)
  end;
  closedir(d)
end;

begin
  if start = '' then start := '.';
  walk(start, '')
end.
