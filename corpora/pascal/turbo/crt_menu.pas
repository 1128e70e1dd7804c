{ A menu: the arrow keys choose, and Enter orders. }
uses crt;
const drinks: array[1..3] of string[6] = ('Tea', 'Coffee', 'Cocoa');
var chosen: integer; key: char; name: string;

procedure draw;
var i: integer;
begin
  for i := 1 to 3 do
  begin
    gotoxy(5, 2 + i);
    if i = chosen then begin textcolor(yellow); textbackground(blue); write('> ') end
    else write('  ');
    write(drinks[i]);
    normvideo; clreol; writeln
  end
end;

begin
  clrscr; cursoroff;
  gotoxy(5, 2); textcolor(lightgreen); writeln('Drinks'); normvideo;
  chosen := 1;
  repeat
    draw;
    repeat delay(10) until keypressed;
    key := readkey;
    if key = #0 then
      case readkey of
        #72: if chosen > 1 then dec(chosen);
        #80: if chosen < 3 then inc(chosen)
      end
  until key in [#10, #13];
  gotoxy(1, 7); cursoron;
  write('Name? '); readln(name);
  writeln(drinks[chosen], ' for ', name)
end.
