program results;
function sign(n: integer): integer;
begin if n > 0 then sign := 1 end;
begin writeln(sign(0)) end.
