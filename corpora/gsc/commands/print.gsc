print "a\n"; print ""; print "b\n\n"; prerr "oops";
