program index;
var a: array[1..3] of integer;
procedure store(i: integer); begin a[i] := 0 end;
procedure fillup; var i: integer; begin for i := 1 to 4 do store(i) end;
begin writeln('before'); fillup end.
