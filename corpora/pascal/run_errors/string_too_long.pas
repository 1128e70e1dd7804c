program long;
var s: string[4];
begin s := 'abc'; s := s + s end.
