{ Finds the primes up to several limits, with their twins and their widest gap. }
program sieve(output);
const
  rounds = 10;
  most = 10000000;
var
  composite: array[2..most] of boolean;
  pass: integer;

procedure survey(limit: integer);
var n, multiple, primes, twins, previous, gap: integer;
begin
  for n := 2 to limit do composite[n] := false;
  n := 2;
  while n * n <= limit do
  begin
    if not composite[n] then
    begin
      multiple := n * n;
      while multiple <= limit do
      begin
        composite[multiple] := true;
        multiple := multiple + n
      end
    end;
    n := n + 1
  end;
  primes := 0; twins := 0; gap := 0; previous := 2;
  for n := 2 to limit do
    if not composite[n] then
    begin
      primes := primes + 1;
      if n - previous = 2 then twins := twins + 1;
      if n - previous > gap then gap := n - previous;
      previous := n
    end;
  writeln(limit:9, primes:8, twins:7, gap:5)
end;

begin
  for pass := 1 to rounds do survey(most - (pass - 1) * (most div 100))
end.
