set $s, "ad"; insert $s, 1, "bc"; insert $s, 4, 5; print $s;
