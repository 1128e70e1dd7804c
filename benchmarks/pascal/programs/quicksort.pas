program quicksort(output);
const
  size = 300000;
var
  a: array[1..size] of integer;
  i, seed, checksum: integer;

procedure sort(low, high: integer);
var
  i, j, pivot, held: integer;
begin
  i := low;
  j := high;
  pivot := a[(low + high) div 2];
  while i <= j do
  begin
    while a[i] < pivot do i := i + 1;
    while a[j] > pivot do j := j - 1;
    if i <= j then
    begin
      held := a[i]; a[i] := a[j]; a[j] := held;
      i := i + 1;
      j := j - 1
    end
  end;
  if low < j then sort(low, j);
  if i < high then sort(i, high)
end;

begin
  seed := 1;
  for i := 1 to size do
  begin
    seed := (seed * 1021 + 24631) mod 1000003;
    a[i] := seed
  end;
  sort(1, size);
  checksum := 0;
  for i := 1 to size do checksum := (checksum * 31 + a[i]) mod 1000003;
  writeln(checksum:1)
end.
