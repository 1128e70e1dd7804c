{ Capitalises each word, a character at a time, and counts the words. }
program filter(input, output);
var
  c: char;
  inword: boolean;
  words: integer;
begin
  words := 0;
  while not eof do
  begin
    inword := false;
    while not eoln do
    begin
      read(c);
      if c = ' ' then
        inword := false
      else if not inword then
      begin
        inword := true;
        words := words + 1;
        if (c >= 'a') and (c <= 'z') then c := chr(ord(c) - 32)
      end;
      write(c)
    end;
    readln;
    writeln
  end;
  writeln(words:1)
end.
