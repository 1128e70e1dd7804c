{$I name.inc}
procedure greet; begin writeln('hello, ', name) end;
