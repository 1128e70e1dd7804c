{$mode objfpc}{$H+}
type day = (mon, tue, wed);
var
  d: day; c: char; s: string; n: integer;
  table: array[1..2, 1..2] of integer = ((1, 2), (3, 4));
begin
  for d in day do write(d, ' ');
  for c in ['z', 'a'..'c'] do write(c);
  for c in ' text ' do write(upcase(c));
  for s in ['one', 'two'] do write(s, ' ');
  for n in table do
    if n = 4 then break else write(n);
  writeln
end.
