set $who, "nobody"; set #n, 1;
print $who + " " + (#n + 1) + " " + $n;
