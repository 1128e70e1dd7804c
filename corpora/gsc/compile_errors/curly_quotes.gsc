print “hi”;
