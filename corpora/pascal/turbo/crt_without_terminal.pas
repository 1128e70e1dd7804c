{ When the output is no terminal, only the text is written, and keys come from the input. }
uses crt;
var name: string; key: char;
begin
  clrscr; window(5, 2, 40, 10); cursoroff;
  textcolor(yellow); textbackground(blue); gotoxy(3, 1);
  write('Name? '); readln(name); clreol;
  delay(60000);
  key := readkey;
  writeln(name, ' pressed ', key, ' in colour ', textattr);
  normvideo; cursoron
end.
