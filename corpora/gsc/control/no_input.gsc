print "only this";
