{ The order of a folder's files is not fixed, so this only counts them. }
uses sysutils;
var f: text;
procedure make(name, contents: string);
begin assign(f, 'box/' + name); rewrite(f); write(f, contents); close(f) end;
procedure search(pattern: string; allowed: longint);
var found: tsearchrec; files, folders, bytes: integer;
begin
  files := 0; folders := 0; bytes := 0;
  if findfirst('box/' + pattern, allowed, found) = 0 then
    repeat
      if found.attr and fadirectory <> 0 then inc(folders)
      else begin inc(files); inc(bytes, found.size) end
    until findnext(found) <> 0;
  findclose(found);
  writeln(pattern, ': ', files, ' files of ', bytes, ' bytes, ', folders, ' folders')
end;
begin
  forcedirectories('box/inner'); make('a.txt', '1'); make('b.txt', '22'); make('.hidden', '4444');
  search('*', faanyfile); search('*', 0); search('*', fadirectory); search('?.txt', faanyfile);
  search('b.txt', 0); search('*.pas', faanyfile); search('absent/*', faanyfile);
  deletefile('box/a.txt'); deletefile('box/b.txt'); deletefile('box/.hidden');
  writeln(removedir('box/inner') and removedir('box'))
end.
