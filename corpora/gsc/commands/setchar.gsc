set $s, "mist"; setchar $s, 1, 'a'; print $s;
