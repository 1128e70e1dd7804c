type
  register = record
    case byte of
      0: (whole: word);
      1: (low, high: byte)
  end;
  shape = record
    case kind: (circle, box) of
      circle: (radius: integer);
      box: (width, height: integer)
  end;
const unit_box: shape = (kind: box; width: 2; height: 3);
var r: register;
begin
  r.whole := 258; r.high := 2;
  writeln(r.low, ' ', r.whole, ' ', sizeof(r));
  writeln(unit_box.kind, ' ', unit_box.height, ' ', unit_box.radius)
end.
