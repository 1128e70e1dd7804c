program strict(output);
var s: string; n: integer;
begin n := 1; inc(n); readln end.
