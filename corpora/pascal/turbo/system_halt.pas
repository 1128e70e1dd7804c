{ halt ends the run from anywhere, with a status. }
procedure leave;
begin writeln('arguments: ', paramcount, ' [', paramstr(1), ']'); halt(3) end;
begin
  leave;
  writeln('not reached')
end.
