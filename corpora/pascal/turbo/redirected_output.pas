{ The standard files can be given names, and the empty name gives the console back. }
var a, b: longint;
begin
  assign(output, 'sum.txt'); rewrite(output);
  writeln(20, ' ', 22);
  close(output);
  assign(input, 'sum.txt'); reset(input);
  assign(output, ''); rewrite(output);
  readln(a, b);
  writeln(a + b);
  close(input); erase(input)
end.
