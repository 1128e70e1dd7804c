{ With I/O checks off an error waits for ioresult, and meanwhile nothing is read or written. }
var f: text; n: integer; code: word;
begin
  {$I-}
  assign(f, 'missing.txt');
  reset(f);
  writeln('never shown');
  code := ioresult; writeln(code, ' ', ioresult);
  close(f);
  code := ioresult; writeln(code);
  repeat
    readln(n);
    code := ioresult;
    if code <> 0 then begin writeln('error ', code); readln end
  until code = 0;
  {$I+}
  writeln(n)
end.
