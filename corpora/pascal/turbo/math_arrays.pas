uses math;
const marks: array[1..5] of double = (2, 4, 4, 5, 9.5);
var counts: array of longint; middle, spread: float;
begin
  writeln(sum(marks):0:2, ' ', mean(marks):0:2, ' ', sumofsquares(marks):0:2, ' ', norm(marks):0:4);
  writeln(variance(marks):0:4, ' ', popnstddev(marks):0:4, ' ', minvalue(marks):0:1, ' ', maxvalue(marks):0:1);
  meanandstddev(marks, middle, spread); writeln(middle:0:2, ' ', spread:0:4);
  setlength(counts, 3); counts[0] := 7; counts[2] := -2;
  writeln(sumint(counts), ' ', maxintvalue(counts), ' ', minvalue(counts), ' ', mean(counts):0:3);
  randseed := 7;
  writeln(randomrange(10, 20), ' ', randomfrom(counts), ' ', randg(100, 15):0:6)
end.
