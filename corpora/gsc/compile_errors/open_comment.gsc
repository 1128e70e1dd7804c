%* note
print 1;
