{ A literal that a single holds exactly is a single, and so is what is made of it. }
var
  s: single = 0.1; d: double = 0.1; n: integer = 3;
begin
  writeln(s, d, s * n, s * d, n / 2, n * 0.5);
  d := 1 / 3.0;
  writeln(d, 1 / 3, ' ', n / 7.0:0:10);
  d += 1; d *= 3; d /= 8;
  writeln(d:0:3, ' ', round(2.5), ' ', round(-3.5), ' ', trunc(-2.7))
end.
