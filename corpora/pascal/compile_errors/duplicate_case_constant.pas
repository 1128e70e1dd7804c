program cases;
begin
  case 3 of 1..5: ; 9, 4: ; 'x': end
end.
