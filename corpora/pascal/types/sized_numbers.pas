program sized;
var b: byte; s: shortint; u: shortword; w: word; f: single; d: double;
begin
  b := maxbyte; s := -32768; u := 65535; w := maxword; f := 0.1; d := f;
  writeln(b + 1:1, ' ', s:1, ' ', u:1, ' ', w:1, ' ', w + 2:1);
  writeln(d:1:10)
end.
