set $s, "abc";
delete $s, 1, 3;
