{ Prints the words of its input in order, each with its count. }
program frequency;
type
  tree = ^node;
  node = record
    spelling: string[40];
    count: integer;
    left, right: tree
  end;
var
  root: tree;
  current: string;
  c: char;

procedure enter(var t: tree; spelling: string);
begin
  if t = nil then
  begin
    new(t);
    t^.spelling := spelling; t^.count := 1; t^.left := nil; t^.right := nil
  end
  else if spelling < t^.spelling then enter(t^.left, spelling)
  else if spelling > t^.spelling then enter(t^.right, spelling)
  else inc(t^.count)
end;

procedure endword;
begin
  if current <> '' then enter(root, copy(current, 1, 40));
  current := ''
end;

procedure print(t: tree);
begin
  if t <> nil then
    with t^ do
    begin print(left); writeln(count:5, ' ', spelling); print(right) end
end;

begin
  root := nil;
  current := '';
  while not eof do
  begin
    read(c);
    if isalpha(c) then current := current + locase(c) else endword
  end;
  endword;
  print(root)
end.
