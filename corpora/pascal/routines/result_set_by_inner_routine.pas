program inner(output);
function answer: integer;
  procedure decide; begin answer := 42 end;
begin answer := 1; decide end;
begin writeln(answer:1) end.
