{$Q+}
var
  small: longint = maxlongint; large: int64 = high(int64);
begin
  inc(small);
  writeln(small);
  inc(large);
  writeln('not reached')
end.
