#!/usr/bin/env -S scriptlangs run
% to the end of the line
%* over
lines *% print 1; /* so
too */ print "% and /* are text here";
