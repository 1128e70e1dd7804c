{$mode objfpc}{$H+}
uses sysutils;

procedure name(x: longint); forward;
procedure name(x: int64); begin write('int64 ') end;
procedure name(x: char); begin write('char ') end;
procedure name(const x: string); begin write('string ') end;
procedure name(x: double); begin write('double ') end;
procedure name(x: longint); begin write('longint ') end;

procedure items(const x: array of integer); begin write('integers ') end;
procedure items(const x: array of string); begin write('strings ') end;

function inttostr(first, second: integer): string; overload;
begin result := inttostr(first) + '/' + inttostr(second) end;

var n: longint = 1;
begin
  name(n); name(n + 1); name('a'); name('ab'); name(1.5);
  items([1, 2]); items(['ab']);
  writeln(inttostr(1, 2))
end.
