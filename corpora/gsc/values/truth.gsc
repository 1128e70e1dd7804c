print !0; print !""; print !"0"; print 5 && "a"; print 0 || ""; print 1 || 0 && 0; print 1 < 2 == 1;
