type
  colour = (red, green);
  spot = record x, y: integer; name: string[5] end;
const
  side = 1 shl 2;
  last = chr(ord('a') + side - 1);
  vowels = ['a', 'e'] + ['i'];
  grid: array[1..2, 0..1] of integer = ((1, 2), (3, side));
  spots: array[colour] of spot = ((x: 1; y: 2; name: 'one'), (x: 3; y: 4; name: 'two'));
  digits: array[0..3] of char = '0123';
  rows: array of array of string = (('a'), ('b', 'cd'));
var
  halves: array[0..round(side / 2)] of byte;

procedure count;
const calls: integer = 0;
var fresh: integer = 10;
begin
  inc(calls); inc(fresh);
  writeln(calls, ' ', fresh)
end;

begin
  writeln(last, ' ', 'i' in vowels, ' ', grid[2, 1], ' ', spots[green].name, ' ', digits[2]);
  writeln(rows[1, 1], ' ', length(rows[0]), ' ', length(halves));
  count; count
end.
