program objects;
type animal = class
  legs: integer;
end;
begin end.
