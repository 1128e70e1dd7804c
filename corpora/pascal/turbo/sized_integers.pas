{ An expression has 64 bits; an assignment keeps the bits that fit. }
var
  b: byte = 250; s: shortint = -128; i: integer = 32767; w: word = 65535;
  l: longint = 100000; c: cardinal = 0; q: qword = 0;
begin
  writeln(sizeof(i), ' ', maxint, ' ', i + 1, ' ', l * l, ' ', sqr(l));
  b += 10; dec(s); inc(i); w := w * w; l := l * l; dec(c); dec(q);
  writeln(b, ' ', s, ' ', i, ' ', w, ' ', l, ' ', c, ' ', q);
  writeln(not b, ' ', not i, ' ', b shl 30, ' ', i shr 1, ' ', int64(1) shl 40, ' ', b xor 7);
  writeln(-7 div 2, ' ', -7 mod 3, ' ', 7 mod -3, ' ', $ff, ' ', &17, ' ', %101);
  writeln(b + b - 300, ' ', b - b - 300)
end.
