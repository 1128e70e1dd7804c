program tagged(output);
type node = record case leaf: boolean of true: (value: integer); false: (left: char) end;
var p: ^node;
begin
  new(p, true); p^.leaf := true; p^.value := 5; writeln(p^.value:1); dispose(p, true)
end.
