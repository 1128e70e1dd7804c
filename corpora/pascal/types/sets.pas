program sets(output);
var a, b: set of -5..20; i: integer;
procedure show;
var k: integer;
begin for k := -5 to 20 do if k in a then write(k:3); writeln end;
begin
  i := 4;
  b := [-2, i..i + 2, 9..8];
  a := b + [10]; show;
  a := b - [5]; show;
  a := b * [0..5]; show;
  writeln([] <= b, b >= [4, 6], b = [4], b <> [], 100 in b)
end.
