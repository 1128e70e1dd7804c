{$mode objfpc}{$H+}
uses sysutils;
var n: integer; x: double;
procedure convert(const text: string);
begin
  try
    writeln(strtoint(text))
  except
    on e: econverterror do writeln(e.message)
  end
end;
begin
  convert(' -12'); convert('$ff'); convert('12 '); convert('');
  writeln(strtointdef('x', -1), ' ', strtoint64('9000000000'), ' ', strtofloatdef('1,5', 0):0:1);
  writeln(trystrtoint('77', n), n, ' ', trystrtoint('7.7', n), ' ', trystrtofloat(' 7.7 ', x), x:4:1);
  writeln(inttostr(-5) + inttostr(high(qword)), ' ', inttohex(255, 1), ' ', inttohex(-1, 2), ' ', inttohex(word(10)));
  writeln(booltostr(true), ' ', booltostr(false, true), ' ', booltostr(true, 'yes', 'no'), ' ', strtobool('TRUE'))
end.
