program total; // the program may share its name with a variable
var total: integer;
procedure add(value: integer); begin total := total + value end;
const name = 'sum'; gap = #32 + #61 + #32;
type list = array[1..2] of integer;
var _items: list;
begin
  _items(.1.) := 2; total := 1; add(_items[1]);
  writeln(name, gap, total:1)
end.
