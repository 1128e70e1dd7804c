program division(output);
var n: integer;
begin
  n := -7;
  writeln(n div 2:3, 7 div (-2):3, n mod 3:3, -7 mod 3:3, n / 2:5:1);
  writeln(round(2.5):3, round(-2.5):3, trunc(-2.7):3, abs(n):3, sqr(n):3, odd(n))
end.
