program loops(output);
var i, n: integer; c: char; small: 1..3;
begin
  n := 3;
  for i := 1 to n do begin n := n + 1; write(i:2) end;
  for c := 'c' downto 'a' do write(c);
  for small := 9 to 0 do write('never');
  for i := maxint - 1 to maxint do write('x');
  while n > 4 do n := n - 1;
  repeat write(n:2); n := n - 2 until n < 1;
  writeln
end.
