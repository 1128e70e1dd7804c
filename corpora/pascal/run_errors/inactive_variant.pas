program variants;
var r: record case whole: boolean of true: (i: integer); false: (x: real) end;
begin r.whole := true; r.x := 1 end.
