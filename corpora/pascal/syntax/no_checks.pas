program unchecked;
var small: 1..5; s: string[3]; n: integer;
begin n := 9; small := n; s := 'abc' + chr(100); writeln(small:1, s, n:0) end.
