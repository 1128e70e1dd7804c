{$mode objfpc}{$H+}{$C+}
uses sysutils;
type EMine = class(Exception);
var i: integer;

function adjusted: integer;
begin
  try exit(1) finally result += 1 end
end;

procedure attempt(kind: integer);
var zero: integer = 0;
begin
  try
    try
      case kind of
        1: writeln(1 div zero);
        2: writeln(strtoint('x'));
        3: raise EMine.CreateFmt('kind %d', [kind]);
        4: assert(zero = 1)
      end
    except
      on e: EMine do begin e.Message := e.Message + ', again'; raise end;
      on EAssertionFailed do writeln('assertion')
    end
  except
    on e: EConvertError do writeln(e.Message);
    on e: Exception do writeln(e.ToString, ' ', e is EIntError, ' ', (e as Exception).ClassName)
  end
end;

begin
  for i := 1 to 4 do attempt(i);
  i := 0;
  repeat
    try continue finally inc(i, adjusted) end
  until i >= 4;
  writeln(i);
  try
    raise EMine.Create('the end')
  finally
    writeln('cleaned up')
  end
end.
