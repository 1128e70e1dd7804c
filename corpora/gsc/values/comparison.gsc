print "10" < "9"; print 10 < "9"; print "010" == 10; print "010" == "10";
print 10 < "9a"; print 2 >= 2; print 1 != 1; print 3 > 2 > 1;
