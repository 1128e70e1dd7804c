{ Sorts records by name with quicksort, then by department with a stable merge sort. }
program Staff;
{$mode objfpc}
const
  Count = 700000;
type
  TEmployee = record
    Name: string[15];
    Department: Byte;
    Number: LongInt;
    Salary: Double;
  end;
  TStaff = array of TEmployee;
var
  Seed: Int64 = 42;

function Next(Limit: Integer): Integer;
begin
  Seed := Seed * 48271 mod 2147483647;
  Result := Seed mod Limit;
end;

function Before(const A, B: TEmployee): Boolean;
begin
  if A.Name <> B.Name then Exit(A.Name < B.Name);
  Result := A.Number < B.Number;
end;

procedure QuickSort(var A: TStaff; First, Last: Integer);
var
  I, J: Integer;
  Pivot, Held: TEmployee;
begin
  I := First;
  J := Last;
  Pivot := A[(First + Last) div 2];
  repeat
    while Before(A[I], Pivot) do Inc(I);
    while Before(Pivot, A[J]) do Dec(J);
    if I <= J then
    begin
      Held := A[I]; A[I] := A[J]; A[J] := Held;
      Inc(I);
      Dec(J);
    end;
  until I > J;
  if First < J then QuickSort(A, First, J);
  if I < Last then QuickSort(A, I, Last);
end;

procedure MergeSort(var A, Spare: TStaff; First, Last: Integer);
var
  Middle, I, J, K: Integer;
begin
  if First >= Last then Exit;
  Middle := (First + Last) div 2;
  MergeSort(A, Spare, First, Middle);
  MergeSort(A, Spare, Middle + 1, Last);
  I := First;
  J := Middle + 1;
  for K := First to Last do
    if (J > Last) or ((I <= Middle) and (A[I].Department <= A[J].Department)) then
    begin
      Spare[K] := A[I];
      Inc(I);
    end
    else
    begin
      Spare[K] := A[J];
      Inc(J);
    end;
  for K := First to Last do A[K] := Spare[K];
end;

var
  People, Spare: TStaff;
  I, J: Integer;
begin
  SetLength(People, Count);
  SetLength(Spare, Count);
  for I := 0 to Count - 1 do
    with People[I] do
    begin
      Name := Chr(Ord('A') + Next(26));
      for J := 1 to 3 + Next(8) do Name := Name + Chr(Ord('a') + Next(26));
      Department := Next(40);
      Number := I;
      Salary := 20000 + Next(80000);
    end;
  QuickSort(People, 0, Count - 1);
  MergeSort(People, Spare, 0, Count - 1);
  for I := 0 to 19 do
    with People[I * (Count div 20)] do
      WriteLn(Department:3, Name:16, Number:9, Salary:10:2);
end.
