{ Writes a short text file and reads it back. }
program Notes;
uses SysUtils;
var
  Page: Text;
  Line: string;
  I: Integer;
begin
  Assign(Page, ParamStr(1));
  Rewrite(Page);
  for I := 1 to 200 do WriteLn(Page, 'note ', I, ': ', Sqrt(I):0:3);
  Close(Page);
  Reset(Page);
  while not Eof(Page) do
  begin
    ReadLn(Page, Line);
    WriteLn(UpperCase(Line));
  end;
  Close(Page);
  Erase(Page);
end.
