program parameters(output, f, greeting);
var f: text; greeting, line: string;
begin
  rewrite(f); writeln(f, greeting); close(f);
  reset(f, 'out.txt'); readln(f, line); writeln(line)
end.
