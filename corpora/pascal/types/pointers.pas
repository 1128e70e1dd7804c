program chain(output);
type link = ^cell; cell = record value: integer; next: link end;
var head, p: link; i: integer;
begin
  head := nil;
  for i := 1 to 3 do
  begin new(p); p^.value := i; p^.next := head; head := p end;
  while head <> nil do
  begin write(head@.value:2); p := head; head := head^.next; dispose(p) end;
  writeln
end.
