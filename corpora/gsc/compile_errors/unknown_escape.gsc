print "a\q";
