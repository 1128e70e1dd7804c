{ Follows a Markov chain by squaring its matrix. }
program Matrix;
{$mode objfpc}
const
  Size = 300;
  Squarings = 4;
type
  TMatrix = array of array of Double;

function Product(const A, B: TMatrix): TMatrix;
var
  I, J, K: Integer;
  Sum: Double;
begin
  Result := nil;
  SetLength(Result, Length(A), Length(B[0]));
  for I := 0 to High(A) do
    for J := 0 to High(B[0]) do
    begin
      Sum := 0;
      for K := 0 to High(B) do
        Sum := Sum + A[I][K] * B[K][J];
      Result[I][J] := Sum;
    end;
end;

procedure Normalise(var Row: array of Double);
var
  I: Integer;
  Sum, X: Double;
begin
  Sum := 0;
  for X in Row do Sum := Sum + X;
  for I := 0 to High(Row) do Row[I] := Row[I] / Sum;
end;

var
  M: TMatrix;
  I, J: Integer;
  Trace: Double;
begin
  SetLength(M, Size, Size);
  for I := 0 to Size - 1 do
  begin
    for J := 0 to Size - 1 do
      M[I, J] := (1 + (I * J) mod 7) / (1 + Sqr(I - J));
    Normalise(M[I]);
  end;
  for I := 1 to Squarings do
  begin
    M := Product(M, M);
    Trace := 0;
    for J := 0 to Size - 1 do Trace := Trace + M[J, J];
    WriteLn('after ', 1 shl I, ' steps the trace is ', Trace:0:6);
  end;
end.
