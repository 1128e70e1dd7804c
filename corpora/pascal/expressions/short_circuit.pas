program lazy;
var p: ^integer;
begin
  p := nil;
  writeln((p <> nil) and (p^ > 0), (p = nil) or (p^ > 0));
  writeln((p <> nil) and_then (p^ > 0), (p = nil) or_else (p^ > 0))
end.
