{$mode objfpc}
program directive;
begin writeln('runs') end.
