func $shout($s) { insert $s, 0, "!"; return $s; }
set $s, "a"; print $shout($s) + $s;
