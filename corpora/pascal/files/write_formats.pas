program formats(output);
begin
  writeln(1, -12:2, 7:3, true, false:3, 'c':2, 'text':6, 'text':2);
  writeln(1.0, -123.456, 123.456:1, 0.0:12, 1e100);
  writeln(0.125:1:2, 2.5:6:1, -0.001:6:2, 9.996:5:2, 0.125:8)
end.
