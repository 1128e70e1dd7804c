program sieve(output);
const
  size = 1000000;
var
  composite: array[2..size] of boolean;
  pass, i, k, count: integer;
begin
  for pass := 1 to 5 do
  begin
    for i := 2 to size do composite[i] := false;
    count := 0;
    for i := 2 to size do
      if not composite[i] then
      begin
        count := count + 1;
        k := i + i;
        while k <= size do
        begin
          composite[k] := true;
          k := k + i
        end
      end
  end;
  writeln(count:1)
end.
