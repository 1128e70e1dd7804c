% A decimal stays one even where it is whole.
print 7 / 2;
print 7.0 / 2;
print -2 / 3.0;
print 6.00 / 2;
print 6.00 / 2 / 2;
print #round(3.2) / 2;
