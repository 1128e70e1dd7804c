program results;
type point = record x, y: integer end; digits = set of 0..9;
var p: point;
function at(x, y: integer): point;
var q: point;
begin q.x := x; q.y := y; at := q; q.x := 0 end;
function evens: digits; begin evens := [0, 2, 4, 6, 8] end;
function twice(s: string): string; begin twice := s + s end;
begin
  p := at(3, 4);
  writeln(p.x:1, p.y:2, 4 in evens, ' ', twice('ab'))
end.
