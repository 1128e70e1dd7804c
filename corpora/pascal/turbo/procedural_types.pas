{$mode objfpc}
type
  step = function(x: integer): integer;
  entry = record name: string; action: step end;

function twice(x: integer): integer; begin result := 2 * x end;
function square(x: integer): integer; begin result := x * x end;
procedure hello; begin writeln('hello') end;

const table: array[0..1] of entry = ((name: 'twice'; action: @twice), (name: 'square'; action: @square));

function chosen(number: integer): step; begin result := table[number].action end;

var each: entry; run: procedure;
begin
  for each in table do writeln(each.name, ' ', each.action(5));
  writeln(chosen(1)(3), ' ', chosen(0) = @twice, ' ', assigned(run));
  run := @hello;
  run; run()
end.
