{$mode objfpc}{$H+}
uses sysutils;
var s, part: string; n: integer; x: double;
begin
  s := #9' Hello, World ';
  writeln('[', trim(s), '] [', trimleft(s), '] ', uppercase(trimright('ab ')), lowercase('CD'), lowercase('E'));
  writeln(comparestr('a', 'd'), ' ', comparetext('ABC', 'abc'), ' ', sametext('a', 'A'), ' ', ansicomparestr('b', 'a'));
  writeln(stringreplace('aAa', 'a', '-', []), ' ', stringreplace('aAa', 'a', '-', [rfreplaceall, rfignorecase]));
  writeln(quotedstr('it''s'), ' ', leftstr('abc', 2), rightstr('abc', 9), ' ', lastdelimiter('.,', 'a.b,c'));
  writeln(wraptext('one two three four five six seven', 10));
  s := s.trim;
  writeln(s.length, ' ', s.toupper, ' ', s.indexof('o'), ' ', s.lastindexof('o'), ' ', s.substring(7, 3));
  writeln(s.startswith('He'), ' ', s.contains('xyz'), ' ', s.replace('l', 'L'), ' ', s.padleft(14, '*'));
  for part in s.split([',', ' ']) do write('<', part, '>');
  for part in s.split([',', ' '], tstringsplitoptions.excludeempty) do write('[', part, ']');
  writeln(length(s.split('o')));
  n := 255; x := 2.5; s := '12';
  writeln(n.tostring + '!', ' ', n.tohexstring(4), ' ', x.tostring, ' ', s.tointeger + 1)
end.
