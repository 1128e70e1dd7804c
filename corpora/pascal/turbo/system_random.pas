{ Without randomize, and for each seed, the numbers are always the same. }
var i: integer; limit: longint;
begin
  for i := 1 to 5 do write(random(100), ' ');
  writeln(random:0:8);
  for i := 1 to 2 do
  begin
    randseed := 42;
    writeln(random(1000), ' ', random(10000000000), ' ', random(-10), ' ', random(0))
  end;
  limit := 1000;
  writeln(random(limit), ' ', random(limit + 1));
  for i := 1 to 2000 do limit := random(6);
  writeln(random(1000000));
  randomize;
  writeln(random(6) in [0..5])
end.
