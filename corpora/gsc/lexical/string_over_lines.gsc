print "one
two";
