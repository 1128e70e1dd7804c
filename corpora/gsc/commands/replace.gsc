set $s, "abcdef"; replace $s, 1, "XY"; print $s; replace $s, 5, "123"; replace $s, 8, "!"; print $s;
