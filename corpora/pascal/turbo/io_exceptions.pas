{$mode objfpc}
{ Under sysutils an I/O error is an exception, except where checks are off. }
uses sysutils;
var f: text; n: integer; hue: (red, green);
begin
  try readln(n) except on e: EInOutError do writeln(e.errorcode, ' ', e.message) end;
  readln;
  {$I-}
  read(hue); n := ioresult; writeln(n);
  readln(hue); writeln(hue);
  try writeln(strtoint('x')) except writeln('no number') end;
  {$I+}
  assign(f, 'missing.txt');
  try reset(f) except on e: EInOutError do writeln(e.errorcode, ' ', e.message) end
end.
