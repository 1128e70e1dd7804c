{ Evaluates one arithmetic expression a line, in standard Pascal. }
program calculator(input, output);
label 1, 2;
var value: real;

function next: char;
begin
  while (input^ = ' ') and not eoln do get(input);
  next := input^
end;

procedure fail;
begin
  writeln('cannot understand that');
  goto 1
end;

function sum: real; forward;

function factor: real;
var number: real;
begin
  if next = '(' then
  begin
    get(input);
    factor := sum;
    if next = ')' then get(input) else fail
  end
  else if next = '-' then begin get(input); factor := -factor end
  else if next in ['0'..'9'] then begin read(number); factor := number end
  else fail
end;

function product: real;
var total: real; operator: char;
begin
  total := factor;
  while next in ['*', '/'] do
  begin
    read(operator);
    if operator = '*' then total := total * factor else total := total / factor
  end;
  product := total
end;

function sum;
var total: real; operator: char;
begin
  total := product;
  while next in ['+', '-'] do
  begin
    read(operator);
    if operator = '+' then total := total + product else total := total - product
  end;
  sum := total
end;

begin
  goto 2;
1: readln;
2: while not eof do
  begin
    if next <> ' ' then
    begin
      value := sum;
      if next <> ' ' then fail;
      writeln(value:1:3)
    end;
    readln
  end
end.
