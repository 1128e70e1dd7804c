program wraps;
var n: integer;
begin
  n := maxint;
  writeln(n + n:1, ' ', n + 1:1, ' ', n * n:1, ' ', (n + 1) div 2:1);
  inc(n, 2); writeln(n:1)
end.
