{ Builds and frees many binary trees while a large one stays alive. }
program trees(output);
const
  deepest = 18;
type
  tree = ^node;
  node = record
    left, right: tree
  end;
var
  kept, brief: tree;
  depth, count, total, i: integer;

function grow(depth: integer): tree;
var t: tree;
begin
  new(t);
  if depth = 0 then
  begin
    t^.left := nil;
    t^.right := nil
  end
  else
  begin
    t^.left := grow(depth - 1);
    t^.right := grow(depth - 1)
  end;
  grow := t
end;

function nodes(t: tree): integer;
begin
  if t = nil then nodes := 0 else nodes := 1 + nodes(t^.left) + nodes(t^.right)
end;

procedure fell(t: tree);
begin
  if t <> nil then
  begin
    fell(t^.left);
    fell(t^.right);
    dispose(t)
  end
end;

begin
  kept := grow(deepest + 2);
  depth := 4;
  while depth <= deepest do
  begin
    count := 1 shl (deepest - depth + 4);
    total := 0;
    for i := 1 to count do
    begin
      brief := grow(depth);
      total := total + nodes(brief);
      fell(brief)
    end;
    writeln(count:8, ' trees of depth ', depth:2, ' have ', total:1, ' nodes');
    depth := depth + 4
  end;
  writeln('the kept tree has ', nodes(kept):1, ' nodes');
  fell(kept)
end.
