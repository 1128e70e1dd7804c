set 1, 2;
insert #n, 0, "a";
delete $s, 1;
