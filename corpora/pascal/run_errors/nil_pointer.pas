program nothing;
var p: ^integer;
begin p := nil; p^ := 1 end.
