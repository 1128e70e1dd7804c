print "hi;
