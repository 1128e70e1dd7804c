program screen;
uses crt;
begin clrscr end.
