program jumps(output);
label 1, 2, 0009;
var i, j: integer;
begin
  i := 0;
1: i := i + 1;
  if i < 3 then goto 1;
  for i := 1 to 5 do
    for j := 1 to 5 do
      if i * j = 6 then goto 2;
  goto 9;
2: writeln(i:2, j:2);
9: end.
