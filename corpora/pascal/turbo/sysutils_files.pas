uses sysutils;
const name = '/usr/share/notes.tar.gz';
var f: text;
begin
  writeln(extractfilepath(name), ' ', extractfiledir(name), ' ', extractfilename(name), ' ', extractfileext(name));
  writeln(changefileext(name, '.xz'), ' ', includetrailingpathdelimiter('a'), ' ', concatpaths(['a/', '/b', 'c']));
  writeln(forcedirectories('outer/inner'), ' ', directoryexists('outer'), ' ', fileexists('outer'));
  writeln(setcurrentdir('outer'), ' ', extractfilename(getcurrentdir), ' ', setcurrentdir('absent'));
  assign(f, 'a.txt'); rewrite(f); close(f);
  writeln(renamefile('a.txt', 'b.txt'), ' ', fileexists('a.txt'), ' ', fileexists('b.txt'));
  writeln(deletefile('b.txt'), ' ', deletefile('b.txt'), ' ', removedir('inner'));
  writeln(setcurrentdir('..'), ' ', removedir('outer'))
end.
