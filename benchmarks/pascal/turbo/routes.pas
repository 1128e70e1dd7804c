{ Finds the cheapest routes across a hilly map, with a binary heap. }
program Routes;
const
  Side = 700;
  Starts = 10;
  Steps: array[1..4] of record DX, DY: ShortInt end =
    ((DX: 1; DY: 0), (DX: -1; DY: 0), (DX: 0; DY: 1), (DX: 0; DY: -1));
type
  TVisit = record
    X, Y: Integer;
    Cost: LongInt;
  end;
var
  Hill: array[1..Side, 1..Side] of Byte;
  Best: array[1..Side, 1..Side] of LongInt;
  Heap: array[1..100000] of TVisit;
  Size: LongInt;

procedure Push(X, Y: Integer; Cost: LongInt);
var
  At: LongInt;
begin
  Best[X, Y] := Cost;
  Inc(Size);
  At := Size;
  while (At > 1) and (Heap[At div 2].Cost > Cost) do
  begin
    Heap[At] := Heap[At div 2];
    At := At div 2;
  end;
  Heap[At].X := X;
  Heap[At].Y := Y;
  Heap[At].Cost := Cost;
end;

procedure Pop(var First: TVisit);
var
  At, Child: LongInt;
begin
  First := Heap[1];
  Dec(Size);
  At := 1;
  while 2 * At <= Size do
  begin
    Child := 2 * At;
    if (Child < Size) and (Heap[Child + 1].Cost < Heap[Child].Cost) then Inc(Child);
    if Heap[Size + 1].Cost <= Heap[Child].Cost then Break;
    Heap[At] := Heap[Child];
    At := Child;
  end;
  Heap[At] := Heap[Size + 1];
end;

procedure Explore(FromX, FromY: Integer);
var
  Here: TVisit;
  X, Y, Way: Integer;
begin
  FillChar(Best, SizeOf(Best), $7F);
  Size := 0;
  Push(FromX, FromY, 0);
  while Size > 0 do
  begin
    Pop(Here);
    if Here.Cost > Best[Here.X, Here.Y] then Continue;
    for Way := 1 to 4 do
    begin
      X := Here.X + Steps[Way].DX;
      Y := Here.Y + Steps[Way].DY;
      if (X >= 1) and (X <= Side) and (Y >= 1) and (Y <= Side) then
        if Here.Cost + Hill[X, Y] < Best[X, Y] then Push(X, Y, Here.Cost + Hill[X, Y]);
    end;
  end;
end;

var
  X, Y: Integer;
  Seed: LongInt;
begin
  Seed := 1;
  for X := 1 to Side do
    for Y := 1 to Side do
    begin
      Seed := (Seed * 75 + 74) mod 65537;
      Hill[X, Y] := 1 + Seed mod 50;
    end;
  for X := 1 to Starts do
  begin
    Explore(X * (Side div Starts), 1);
    WriteLn('from ', X, ': ', Best[1, Side], ' and ', Best[Side, Side]);
  end;
end.
