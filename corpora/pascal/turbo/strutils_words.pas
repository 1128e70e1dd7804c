{$H+}
uses strutils, math;
const line = ' the quick,  brown fox';
var i: integer; rest: string;
begin
  for i := 1 to wordcount(line, stdworddelims) do write(extractword(i, line, stdworddelims), '.');
  writeln(ansipropercase(line, [' ']), ' ', delspace(line), delspace1(line));
  writeln(reversestring('abc'), dupestring('-=', 2), midstr('abcdef', 2, 3), stuffstring('abcd', 2, 2, '*'));
  writeln(posex('a', 'banana', 3), rpos('a', 'banana'), npos('a', 'banana', 2), posset(['n', 'x'], 'banana'));
  writeln('[', padleft('a', 3), padright('b', 3), padcenter('c', 4), addchar('0', '7', 3), trimset('--d-', ['-']), ']');
  writeln(ansistartsstr('ba', 'banana'), ' ', endstext('NA', 'banana'), ' ', containsstr('banana', 'nab'));
  writeln(indexstr('b', ['a', 'b']), ' ', replacestr('banana', 'an', 'o'), ' ', extractdelimited(3, 'a,,c', [',']));
  rest := 'first second third'; writeln(copy2spacedel(rest), '|', rest, '|', length(splitstring(rest, ' ')));
  writeln(ifthen(i > 3, 'many', 'few'), ' ', ifthen(i > 3, 10, 20));
  writeln(inttoroman(1994), ' ', romantoint('mmxxiv'), ' ', inttobin(10, 6), ' ', dec2numb(255, 4, 16), ' ', numb2dec('z', 36));
  writeln(numb2usa('1234567'), ' ', hex2dec('ff'), ' ', soundex('Robert'))
end.
