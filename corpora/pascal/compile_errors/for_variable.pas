program loops;
var i, j: integer;
procedure reset_j; begin j := 0 end;
procedure count; begin for i := 1 to 2 do end;
begin
  for i := 1 to 3 do i := 5;
  for j := 1 to 3 do
end.
