{$define first}
function noisy(value: boolean): boolean;
begin write('called '); noisy := value end;

begin
  {$ifdef first} write('a'); {$ifndef second} write('b'); {$else} not Pascal {$endif} {$endif}
  {$undef first}
  {$if defined(first)} write('c'); {$elseif fpc_version >= 3} write('d'); {$else} write('e'); {$endif}
  {$if defined(fpc) or defined(first) and defined(second)} write('+'); {$endif}
  {$ifopt R-} writeln('f'); {$endif}
  writeln(noisy(false) and noisy(true));
  {$B+}
  writeln(noisy(false) and noisy(true))
end.
