print 1 + 2 + "a"; print "a" + 1 + 2; print "a" + (1 + 2); print "1" + "2";
