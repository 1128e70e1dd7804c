/a/ { print 1; }
