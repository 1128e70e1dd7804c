{ Counts the ways to finish a sudoku, always filling the cell that has the fewest candidates. }
program sudoku(output);
const
  enough = 75000;
type
  digit = 1..9;
  digits = set of digit;
var
  grid: array[digit, digit] of 0..9;
  inrow, incolumn, inbox: array[digit] of digits;
  solutions, tries, r, c: integer;

function box(r, c: digit): digit;
begin
  box := (r - 1) div 3 * 3 + (c - 1) div 3 + 1
end;

function members(s: digits): integer;
var d: digit; n: integer;
begin
  n := 0;
  for d := 1 to 9 do
    if d in s then n := n + 1;
  members := n
end;

procedure place(r, c, d: digit);
begin
  grid[r, c] := d;
  inrow[r] := inrow[r] + [d];
  incolumn[c] := incolumn[c] + [d];
  inbox[box(r, c)] := inbox[box(r, c)] + [d]
end;

procedure lift(r, c, d: digit);
begin
  grid[r, c] := 0;
  inrow[r] := inrow[r] - [d];
  incolumn[c] := incolumn[c] - [d];
  inbox[box(r, c)] := inbox[box(r, c)] - [d]
end;

procedure search;
var
  r, c, d, bestrow, bestcolumn: digit;
  candidates, best: digits;
  fewest, n: integer;
begin
  fewest := 10;
  for r := 1 to 9 do
    for c := 1 to 9 do
      if grid[r, c] = 0 then
      begin
        candidates := [1..9] - (inrow[r] + incolumn[c] + inbox[box(r, c)]);
        n := members(candidates);
        if n < fewest then
        begin
          fewest := n; best := candidates; bestrow := r; bestcolumn := c
        end
      end;
  if fewest = 10 then
    solutions := solutions + 1
  else
    for d := 1 to 9 do
      if (d in best) and (solutions < enough) then
      begin
        tries := tries + 1;
        place(bestrow, bestcolumn, d);
        search;
        lift(bestrow, bestcolumn, d)
      end
end;

begin
  for r := 1 to 9 do
  begin
    inrow[r] := []; incolumn[r] := []; inbox[r] := [];
    for c := 1 to 9 do grid[r, c] := 0
  end;
  for r := 1 to 9 do
    for c := 1 to 9 do
      if (r * 7 + c * 3) mod 5 = 0 then place(r, c, (r * 3 + (r - 1) div 3 + c) mod 9 + 1);
  solutions := 0; tries := 0;
  search;
  writeln(solutions:1, ' solutions in ', tries:1, ' tries')
end.
