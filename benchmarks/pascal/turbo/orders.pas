{ Fills orders from stock. About one in a hundred is refused with an exception. }
program Orders;
{$mode objfpc}{$H+}
uses SysUtils;
const
  Count = 6000000;
type
  EOutOfStock = class(Exception);
var
  Stock: array[0..999] of Integer;
  Seed: Int64 = 2024;
  Locks: Integer = 0;
  Sold: Int64 = 0;

function Next(Limit: Integer): Integer;
begin
  Seed := Seed * 48271 mod 2147483647;
  Result := Seed mod Limit;
end;

procedure Withdraw(Item, Quantity: Integer);
begin
  if Stock[Item] < Quantity then
    raise EOutOfStock.CreateFmt('item %d is short by %d', [Item, Quantity - Stock[Item]]);
  Dec(Stock[Item], Quantity);
  Inc(Sold, Quantity);
end;

procedure Fill(Item: Integer; const Quantity: string);
begin
  Inc(Locks);
  try
    Withdraw(Item, StrToInt(Quantity));
  finally
    Dec(Locks);
  end;
end;

var
  I, Item, Short, Garbled: Integer;
  Quantity, Complaint: string;
begin
  Short := 0;
  Garbled := 0;
  for I := 1 to Count do
  begin
    Item := Next(1000);
    if Next(500) = 0 then Quantity := 'a few' else Quantity := IntToStr(1 + Next(20));
    try
      Fill(Item, Quantity);
    except
      on E: EOutOfStock do
      begin
        Inc(Short);
        Inc(Stock[Item], 1500);
        Complaint := E.Message;
      end;
      on EConvertError do Inc(Garbled);
    end;
  end;
  WriteLn(Sold, ' sold, ', Short, ' short, ', Garbled, ' garbled, ', Locks, ' locks held');
  WriteLn(Complaint);
end.
