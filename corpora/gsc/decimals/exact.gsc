print 0.1 + 0.2;
print 0.1 + 0.2 == 0.3;
print 1.50 + 1;
print 1.10 * 1.1;
print 99999999999999999999.99 + .01;
print 1e3 - 1e-3;
