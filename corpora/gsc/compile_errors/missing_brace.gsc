/a/ line { print 1;
