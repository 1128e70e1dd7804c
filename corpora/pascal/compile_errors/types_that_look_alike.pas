program alike;
var a: array[1..2] of integer; b: array[1..2] of integer; small: 1..9;
procedure bump(var n: integer); begin end;
begin a := b; bump(small); bump(1) end.
