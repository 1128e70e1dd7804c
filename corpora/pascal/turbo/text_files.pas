{ Writing, appending, reading, renaming and erasing a text file. }
var f: text; line: string; count: integer; price: real; total: real;
begin
  assign(f, 'prices.txt');
  rewrite(f); writeln(f, 3, ' ', 1.5:0:2, ' apples'); close(f);
  append(f); writeln(f, 12, #9, 0.25:0:2, ' plums'); writeln(f, '  '); close(f);
  rename(f, 'bill.txt');
  reset(f);
  total := 0;
  while not seekeof(f) do
  begin
    readln(f, count, price, line);
    writeln(count:3, line, count * price:7:2);
    total := total + count * price
  end;
  writeln('total ', total:0:2, ' ', eof(f));
  close(f);
  erase(f)
end.
