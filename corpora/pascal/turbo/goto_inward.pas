label again, middle, second, inside;
var
  i: integer; pair: record left, right: integer end;
begin
  goto middle;
  while i < 9 do
  begin
    write('top ');
  middle:
    inc(i);
    if i = 2 then continue;
    if i = 4 then break;
    write(i, ' ')
  end;
  writeln;
  if i = 4 then
  begin
  again:
    writeln('then');
    if i < 6 then goto second
  end
  else
    case i of
      0: writeln('never');
      1: second: begin writeln('arm'); inc(i); goto again end
    end;
  with pair do
    for i := 3 downto 1 do
    begin
      if i = 2 then goto inside;
      inc(left);
      repeat
        inc(right, 10);
      inside:
        inc(right)
      until true
    end;
  writeln(pair.left, ' ', pair.right)
end.
