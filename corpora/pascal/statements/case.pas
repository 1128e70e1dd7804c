program classify;
var i: integer;
begin
  for i := -1 to 12 do
    case i of
      -1: write('m'); 0: write('z'); 1, 3: write('o'); 2: write('t');
      4..6: write('r'); 7: ; 8: write('e');
      otherwise write('?'); write('!')
    end;
  case 'x' of 'a'..'m': writeln(' early') else writeln(' late') end
end.
