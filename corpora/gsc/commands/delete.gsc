set $s, "planet"; delete $s, 1, 3; print $s; delete $s, 0, 3; print #length($s);
