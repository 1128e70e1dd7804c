set $s, "ab";
insert $s, 3, "x";
