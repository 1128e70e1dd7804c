program copies(output);
type grid = array[1..2, 1..2] of integer;
var g: grid;
procedure spoil(h: grid);
begin h[1, 1] := 5; g[2, 2] := 6; writeln(h[1, 1]:2, h[2, 2]:2) end;
begin
  g[1, 1] := 1; g[2, 2] := 2;
  spoil(g);
  writeln(g[1, 1]:2, g[2][2]:2)
end.
