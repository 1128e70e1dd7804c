program overflow(output);
var n: integer;
begin n := maxint; writeln(n + 1) end.
