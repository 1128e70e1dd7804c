{ Making, entering and removing a folder. }
uses sysutils;
var before, inside: string; f: text;
begin
  getdir(0, before);
  mkdir('work'); chdir('work'); getdir(0, inside);
  writeln(copy(inside, length(before) + 1, 99));
  assign(f, 'note'); rewrite(f); close(f);
  chdir('..');
  {$I-} rmdir('work'); {$I+}
  writeln(ioresult);
  assign(f, 'work/note'); erase(f);
  rmdir('work');
  {$I-} writeln(setcurrentdir('work')); {$I+}
end.
