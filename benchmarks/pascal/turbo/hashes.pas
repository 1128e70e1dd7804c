{ Hashes blocks of random bytes in two ways, and keeps the hashes in an open-addressed table. }
program Hashes;
{$mode objfpc}{$Q-}{$R-}
const
  Blocks = 1800000;
  Slots = 1 shl 20;
type
  TBlock = array[0..63] of Byte;
var
  State: QWord = 88172645463325252;
  CrcTable: array[Byte] of LongWord;
  Table: array[0..Slots - 1] of Int64;

function NextRandom: QWord;
begin
  State := State xor (State shl 13);
  State := State xor (State shr 7);
  State := State xor (State shl 17);
  Result := State;
end;

function Fnv(const Block: TBlock): QWord;
var
  B: Byte;
begin
  Result := QWord($CBF29CE484222325);
  for B in Block do Result := (Result xor B) * 1099511628211;
end;

function Crc(const Block: TBlock): LongWord;
var
  I: Integer;
begin
  Result := $FFFFFFFF;
  for I := Low(Block) to High(Block) do
    Result := CrcTable[(Result xor Block[I]) and $FF] xor (Result shr 8);
  Result := not Result;
end;

function Added(Key: Int64): Boolean;
var
  Slot: Integer;
begin
  Slot := (QWord(Key) * QWord($9E3779B97F4A7C15)) shr 44;
  while (Table[Slot] <> 0) and (Table[Slot] <> Key) do Slot := (Slot + 1) and (Slots - 1);
  Result := Table[Slot] = 0;
  Table[Slot] := Key;
end;

var
  Block: TBlock;
  I, J, Distinct: Integer;
  Entry, Checks: LongWord;
  Bits, Hash, Mixed: QWord;
begin
  for I := 0 to 255 do
  begin
    Entry := I;
    for J := 1 to 8 do
      if Odd(Entry) then Entry := (Entry shr 1) xor $EDB88320 else Entry := Entry shr 1;
    CrcTable[I] := Entry;
  end;
  Distinct := 0; Checks := 0; Mixed := 0;
  for I := 1 to Blocks do
  begin
    for J := 0 to High(Block) do
    begin
      if J mod 8 = 0 then Bits := NextRandom;
      Block[J] := Bits and $FF;
      Bits := Bits shr 8;
    end;
    Hash := Fnv(Block);
    Mixed := Mixed + Hash;
    Checks := Checks xor Crc(Block);
    if Added(Int64(Hash mod 700001) + 1) then Inc(Distinct);
  end;
  WriteLn(Mixed, ' ', Checks, ' ', Distinct);
end.
