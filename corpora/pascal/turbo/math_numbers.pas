uses math;
var x, sine, cosine: double; quotient, remainder: longint;
begin
  x := 2.5;
  writeln(max(3, 8), ' ', min(-3, 8), ' ', max(x, 1):0:1, ' ', max(5000000000, 1));
  writeln(floor(-x), ' ', ceil(-x), ' ', sign(x), ' ', sign(0), ' ', floor64(1e12 + x));
  writeln(inrange(5, 1, 5), ' ', ensurerange(9, 1, 5), ' ', ifthen(x > 3, 1), ' ', comparevalue(1, 2));
  writeln(power(x, 2):0:2, ' ', power(-2, 3):0:0, ' ', intpower(2, -2):0:2, ' ', hypot(5, 12):0:0);
  writeln(trunc(log10(1000)), ' ', trunc(log2(1024)), ' ', trunc(logn(10, 1000)));
  writeln(roundto(x, 0):0:1, ' ', simpleroundto(x, 0):0:1, ' ', roundto(x * 501, 2):0:1, ' ', fmod(-x * 3, x - 0.5):0:1);
  divmod(-7, 2, quotient, remainder); writeln(quotient, ' ', remainder);
  sincos(degtorad(30), sine, cosine); writeln(sine:0:4, ' ', cosine:0:4, ' ', radtodeg(arccos(sine)):0:1);
  writeln(tan(1):0:6, ' ', arctan2(-1, -1):0:6, ' ', sinh(1):0:6, ' ', arctanh(0.5):0:6);
  writeln(samevalue(x, x + 1e-13, 1e-9), ' ', iszero(x), ' ', isnan(nan), ' ', isinfinite(-infinity), ' ', x < infinity)
end.
