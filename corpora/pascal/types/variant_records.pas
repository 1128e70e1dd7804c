program shapes(output);
type kind = (circle, square, oblong);
  shape = record
    case k: kind of
      circle: (radius: integer);
      square, oblong: (width: integer; case filled: boolean of true: (ink: char); false: ())
  end;
var s, t: shape;
begin
  s.k := square; s.width := 3; s.filled := true; s.ink := '#';
  t := s;
  s.k := circle; s.radius := 9;
  t.k := oblong;
  writeln(s.radius:2, t.width:2, t.ink:2)
end.
