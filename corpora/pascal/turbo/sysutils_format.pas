{$mode objfpc}{$H+}
uses sysutils;
var x: double; big: int64; form: tfloatformat;
begin
  x := 1234.5678; big := -1;
  writeln(format('[%6d] [%-6d] [%.4d] [%x] [%x] [%u]', [42, 42, -42, -1, big, -1]));
  writeln(format('[%5s] [%-5s] [%.2s] [%*d] [%0:s] 100%%', ['ab', 'c', 'xyz', 4, 7]));
  writeln(format('%f %.0f %10.3f %e %.3e %g %.5g %n %m', [x, x, x, x, x, x, x, x, x]));
  x := 0.1; writeln(format('%g %g %.2f', [x, 0.1, -0.001]));
  writeln(floattostr(x), ' ', floattostr(1e20), ' ', floattostr(x / 1e6), ' ', floattostr(x / 3), ' ', floattostr(7));
  x := -98765.4321;
  for form in tfloatformat do writeln(floattostrf(x, form, 6, 2));
  writeln(formatfloat('#,##0.00', x), ' ', formatfloat('000.#', 7), ' ', formatfloat('0.00E+00', x));
  writeln(formatfloat('0.0;(0.0);nil', x), ' ', formatfloat('0.0;(0.0);nil', 0), ' ', formatfloat('"$"#.##', 0.5));
  decimalseparator := ','; formatsettings.thousandseparator := '.';
  writeln(format('%n', [x]), ' ', strtofloat('2,5'):0:1);
  try
    writeln(format('%d', [x]))
  except
    on e: econverterror do writeln(e.message)
  end
end.
