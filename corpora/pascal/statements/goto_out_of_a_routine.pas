{ The jump ends in the activation that the routine was passed from, not in the newest. }
program unwind(output);
procedure nothing; begin end;
procedure descend(n: integer; procedure leave);
label 1;
  procedure back; begin goto 1 end;
begin
  if n = 4 then leave else if n = 2 then descend(3, back) else descend(n + 1, leave);
  write('returned');
1: write(n:2)
end;
begin descend(1, nothing); writeln end.
