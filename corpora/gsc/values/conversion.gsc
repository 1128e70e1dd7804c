set #n, " -007\n"; print #n; set $s, 40 + 2; print $s + 1; print "6" * "+7"; print -"3";
