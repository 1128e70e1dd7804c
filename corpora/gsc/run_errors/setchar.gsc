set $s, "ab";
setchar $s, -1, 'x';
