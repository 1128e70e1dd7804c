print 2 + 3 * 4; print (2 + 3) * 4; print 10 - 3 - 2; print -2 * -3; print -0;
