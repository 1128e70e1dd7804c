print 0 && 1 / 0; print 1 || 1 / 0;
