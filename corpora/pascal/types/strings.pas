program strings;
type short = string[8];
var s: short; t: string(300); c: cstring;
procedure capital(var letter: char); begin letter := upcase(letter) end;
begin
  s := 'hello'; t := s + ', ' + "wo'rld" + #33;
  s[5] := 'p'; capital(s[1]);
  c := t; c[6] := #0;
  writeln(s, ' ', t, ' ', c, length(c):2, 'abc' < 'abcd', s > 'H')
end.
