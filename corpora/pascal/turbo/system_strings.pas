{ Positions beyond a string are no error, and val says where a number goes wrong. }
var s: string; short: string[5]; n, code: integer; b: byte; x: real;
procedure try_number(text: string);
begin val(text, n, code); writeln('[', text, '] ', n, ' ', code) end;
begin
  s := 'mississippi';
  writeln(copy(s, 0, 3), '|', copy(s, 9, 99), '|', copy(s, 20, 1), '|', copy(s, 2, -1), '|', copy(s, 8));
  writeln(pos('ss', s), pos('ss', s, 4), pos('p', s), pos('', s), pos('x', s));
  delete(s, 0, 2); delete(s, 5, 99); insert('<', s, -1); insert('>', s, 99); writeln(s);
  short := 'abcd'; insert('XYZ', short, 2); writeln(short);
  writeln(upcase('a'), upcase('été 1b'), lowercase('Q'), lowercase('MiXed'));
  writeln(stringofchar('=', 4), space(2), stringofchar('-', -1), '|');
  try_number(' 12'); try_number('12 '); try_number(''); try_number('-$1F');
  try_number('%101'); try_number('70000'); try_number('1.5');
  val('-1', b, code); writeln(b, ' ', code);
  val('2.5e1', x, code); writeln(x:0:1, ' ', code);
  val('2,5', x, code); writeln(code)
end.
