{ What these give depends on the type of the argument. }
var b: byte; w: word; i: smallint; l: longint; d: dword; q: qword;
begin
  b := $A7; w := $1234; i := -2; l := $12345678; d := $80000001; q := 1;
  writeln(hexstr(l, 4), ' ', hexstr(i, 10), ' ', binstr(b, 10), ' ', octstr(w, 6));
  writeln(lo(b), ' ', hi(b), ' ', lo(w), ' ', hi(w), ' ', hi(i), ' ', lo(l), ' ', hi(l));
  writeln(hexstr(swap(w), 4), ' ', swap(i), ' ', hexstr(swap(l), 8), ' ', hexstr(swapendian(l), 8));
  writeln(popcnt(b), ' ', popcnt(d), ' ', bsfword(w), ' ', bsrword(w), ' ', bsrdword(q - 1));
  writeln(rolbyte(b), ' ', rorbyte(b, 4), ' ', roldword(d, 33), ' ', rorqword(q), ' ', sarlongint(-17, 2))
end.
