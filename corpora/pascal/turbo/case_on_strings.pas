{$mode objfpc}{$H+}
var word_: string;
begin
  for word_ in ['plus', 'add', 'car', '', 'zoo'] do
    case word_ of
      'add', 'plus': writeln('sum');
      'b'..'d': writeln('early');
      '': writeln('empty')
    else
      writeln('other')
    end;
  case 5 of 1..3: writeln('never') end
end.
