{$mode objfpc}{$H+}
type bytes = array[0..999] of byte;
var a, b, ticket: integer; s, t: string;

procedure greet(const name: string = 'world'; times: integer = 1);
begin writeln(name, ' x', times) end;

procedure fetch(out text: string);
begin text := text + 'new' end;

procedure exchange(var first, second);
var kept: string;
begin kept := string(first); string(first) := string(second); string(second) := kept end;

function sum(const data; size: integer): integer;
var i: integer;
begin
  result := 0;
  for i := 0 to size - 1 do result += bytes(data)[i]
end;

function next: integer;
begin inc(ticket); result := ticket end;

procedure show(first, second, third: integer);
begin writeln(first, ' ', second, ' ', third) end;

begin
  greet; greet('you'); greet('all', 3);
  s := 'old'; t := 'other';
  fetch(s); exchange(s, t);
  writeln(s, ' ', t);
  a := $01020304; b := sum(a, sizeof(a));
  writeln(b);
  show(next, next, next);
  show(ticket, next, 0)
end.
