var
  short: string[5]; plain: string; long: ansistring; i: integer;
  fixed: array[1..5] of char; ended: array[0..7] of char;

procedure mark(var c: char); begin c := '!' end;

begin
  short := 'abc';
  short := short + 'defgh';
  writeln(short, ' ', ord(short[0]), ' ', high(short), ' ', sizeof(short));
  short[0] := #2;
  mark(short[3]); inc(short[0]);
  writeln(short, '|', short:4, '|');
  for i := 1 to 300 do begin plain += 'x'; long += 'x' end;
  writeln(length(plain), ' ', length(long), ' ', length(plain + plain), ' ', length(plain + long));
  fixed := 'hello'; ended := 'hi';
  writeln(fixed, ' ', ended, ' ', length(ended), ' ', ended = 'hi', ' ', fixed < 'z');
  writeln('a'#9'b'^I'c', ord(^M), ' ', (short + 'yz')[3]);
  writestr(plain, 1:3, ' ', 2.5:0:1, ' ', true);
  writeln(plain, concat('<', short, '>'))
end.
