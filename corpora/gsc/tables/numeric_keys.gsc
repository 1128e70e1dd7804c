set #t[10], 0; set #t[9.5], 0; set #t[-1], 0;
for (#k in #t by key) { print #k + 1 }
set #t["x"], 0;
for ($k in #t by key) { print $k }
