{ Counts the words of its input in a hash table, and lists the commonest. }
program words(input, output);
const
  buckets = 65521;
  listed = 20;
type
  spelling = string[30];
  link = ^entry;
  entry = record
    key: spelling;
    count: integer;
    next: link
  end;
var
  table: array[0..buckets] of link;
  current: spelling;
  c: char;
  lines, total, distinct, i: integer;

function hash(var s: spelling): integer;
var h, i: integer;
begin
  h := 0;
  for i := 1 to length(s) do h := (h * 31 + ord(s[i])) mod buckets;
  hash := h
end;

procedure finishword;
var p: link; h: integer;
begin
  if current <> '' then
  begin
    h := hash(current);
    p := table[h];
    while (p <> nil) and (p^.key <> current) do p := p^.next;
    if p = nil then
    begin
      new(p);
      p^.key := current;
      p^.count := 0;
      p^.next := table[h];
      table[h] := p;
      distinct := distinct + 1
    end;
    p^.count := p^.count + 1;
    total := total + 1;
    current := ''
  end
end;

procedure listcommonest;
var best, p: link; h: integer;
begin
  best := nil;
  for h := 0 to buckets do
  begin
    p := table[h];
    while p <> nil do
    begin
      if (best = nil) or (p^.count > best^.count) then best := p;
      p := p^.next
    end
  end;
  if best <> nil then
  begin
    writeln(best^.count:9, ' ', best^.key);
    best^.count := 0
  end
end;

begin
  for i := 0 to buckets do table[i] := nil;
  lines := 0; total := 0; distinct := 0; current := '';
  while not eof do
  begin
    while not eoln do
    begin
      read(c);
      if c in ['A'..'Z'] then c := chr(ord(c) + 32);
      if c in ['a'..'z'] then current := current + c else finishword
    end;
    finishword;
    readln;
    lines := lines + 1
  end;
  writeln(lines:1, ' lines, ', total:1, ' words, ', distinct:1, ' distinct');
  for i := 1 to listed do listcommonest
end.
