program range;
var grade: 'a'..'f'; c: char;
begin c := 'x'; grade := c end.
