type
  link = ^node;
  node = record value: integer; next: link end;
var
  row: array[1..3] of integer; p: ^integer; first: link; last: ^link; any: pointer; i: integer;
begin
  p := @row[1]; inc(p); p^ := 5; (p + 1)^ := 6;
  writeln(row[1], row[2], row[3], ' ', p = @row[2]);
  last := @first;
  for i := 1 to 3 do
  begin
    new(last^); last^^.value := i; last^^.next := nil;
    last := @last^^.next
  end;
  any := first;
  while any <> nil do
  begin
    write(link(any)^.value);
    link(any) := link(any)^.next
  end;
  writeln
end.
