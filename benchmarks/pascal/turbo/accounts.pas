{ Keeps accounts in a typed file: creates them, posts payments at random, and audits them. }
program Accounts;
{$mode objfpc}
const
  Count = 200000;
  Audits = 4;
type
  TAccount = record
    Number: LongInt;
    Owner: string[23];
    Cents: Int64;
    Postings: Word;
  end;
var
  Ledger: file of TAccount;
  Seed: Int64 = 7;

function Next(Limit: Integer): Integer;
begin
  Seed := Seed * 48271 mod 2147483647;
  Result := Seed mod Limit;
end;

procedure Open(Number: Integer);
var
  Account: TAccount;
begin
  Account.Number := Number;
  Str(Number, Account.Owner);
  Account.Owner := 'customer ' + Account.Owner;
  Account.Cents := Next(100000);
  Account.Postings := 0;
  Write(Ledger, Account);
end;

procedure Post(Number, Cents: Integer);
var
  Account: TAccount;
begin
  Seek(Ledger, Number);
  Read(Ledger, Account);
  Inc(Account.Cents, Cents);
  Inc(Account.Postings);
  Seek(Ledger, Number);
  Write(Ledger, Account);
end;

procedure Audit;
var
  Account, Busiest: TAccount;
  Total: Int64;
begin
  Reset(Ledger);
  Read(Ledger, Busiest);
  Total := Busiest.Cents;
  while not Eof(Ledger) do
  begin
    Read(Ledger, Account);
    Total := Total + Account.Cents;
    if Account.Postings > Busiest.Postings then Busiest := Account;
  end;
  WriteLn(FileSize(Ledger), ' accounts hold ', Total, '; the busiest is ', Busiest.Owner);
end;

var
  I, Pass, Number: Integer;
begin
  Assign(Ledger, ParamStr(1));
  Rewrite(Ledger);
  for I := 0 to Count - 1 do Open(I);
  for Pass := 1 to Audits do
  begin
    Audit;
    for I := 1 to Count div 4 do
    begin
      Number := Next(Count);
      Post(Number, Next(2000) - 900);
    end;
  end;
  Close(Ledger);
  Erase(Ledger);
end.
