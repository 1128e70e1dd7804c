{ Walk to the star with the arrow keys, or with w, a, s and d; q gives up. }
program maze;
const
  height = 5;
  yellow = 14; grey = 7;
var
  walls: array[1..height] of string;
  x, y, dx, dy, steps: integer;
  key: char;

procedure put(c: char);
begin
  gotoxy(x, y);
  write(c)
end;

begin
  walls[1] := '#######';
  walls[2] := '#   # #';
  walls[3] := '# #  *#';
  walls[4] := '#   # #';
  walls[5] := '#######';
  clrscr;
  for y := 1 to height do writeln(walls[y]);
  x := 2; y := 2; steps := 0;
  textcolor(yellow);
  repeat
    put('@');
    key := readkey;
    if key = #0 then
      case ord(readkey) of
        72: key := 'w'; 75: key := 'a'; 80: key := 's'; 77: key := 'd';
        otherwise
      end;
    dx := ord(key = 'd') - ord(key = 'a');
    dy := ord(key = 's') - ord(key = 'w');
    if (dx <> dy) and (walls[y + dy][x + dx] <> '#') then
    begin
      put(' ');
      inc(x, dx); inc(y, dy); inc(steps)
    end
  until (key = 'q') or (walls[y][x] = '*');
  textcolor(grey);
  gotoxy(1, height + 1);
  if key = 'q' then writeln('You gave up.') else writeln('Out in ', steps:1, ' steps.')
end.
