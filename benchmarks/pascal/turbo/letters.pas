{ Builds lines of CSV, splits them again, and fills in a form letter for each. }
program Letters;
{$mode objfpc}{$H+}
uses SysUtils;
const
  Count = 300000;
  Names: array[0..4] of string = ('ada byron', 'alan turing', 'grace hopper', 'john backus', 'jean sammet');
  Template = 'Dear <name>, your order <order> of <items> items has been sent.';
type
  TFields = array of string;

function SplitFields(Line: string): TFields;
var
  Comma: Integer;
begin
  Result := nil;
  Line := Line + ',';
  repeat
    Comma := Pos(',', Line);
    SetLength(Result, Length(Result) + 1);
    Result[High(Result)] := Trim(Copy(Line, 1, Comma - 1));
    Delete(Line, 1, Comma);
  until Line = '';
end;

function Capitalised(const S: string): string;
var
  I: Integer;
begin
  Result := S;
  for I := 1 to Length(S) do
    if (I = 1) or (S[I - 1] = ' ') then Result[I] := UpCase(S[I]);
end;

var
  I, Items: Integer;
  Fields: TFields;
  Letter, Batch: string;
begin
  Batch := '';
  Items := 0;
  for I := 1 to Count do
  begin
    Fields := SplitFields(Names[I mod 5] + ' , no-' + IntToHex(I, 6) + ',  ' + IntToStr(I mod 97));
    Inc(Items, StrToInt(Fields[2]));
    Letter := StringReplace(Template, '<name>', Capitalised(Fields[0]), []);
    Letter := StringReplace(Letter, '<order>', UpperCase(Fields[1]), []);
    Letter := StringReplace(Letter, '<items>', Fields[2], [rfReplaceAll]);
    Batch := Batch + Format('%6d: %s', [I, Letter]) + LineEnding;
    if I mod 5000 = 0 then
    begin
      Write(Length(Batch), ' bytes, ending ', Copy(Batch, Length(Batch) - 60, 61));
      Batch := '';
    end;
  end;
  WriteLn(Items, ' items');
end.
