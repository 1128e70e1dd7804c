program labels;
label 1, 2;
begin
  goto 1;
  if true then begin 1: end;
  goto 2;
  goto 3
end.
