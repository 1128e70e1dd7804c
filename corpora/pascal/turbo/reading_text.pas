{ Numbers on a line, the ends of lines, and reading past the end. }
var n, sum: longint; c: char; short: string[3]; s: string; x: real;
begin
  sum := 0;
  while not seekeoln do begin read(n); sum := sum + n end;
  readln;
  writeln(sum);
  read(short); readln(s); writeln(short, '|', s);
  readln(x); writeln(x:0:1);
  while not eof do begin read(c); write(ord(c), ' ') end;
  read(c); read(n); readln(s);
  writeln(ord(c), ' ', n, ' [', s, '] ', eoln)
end.
