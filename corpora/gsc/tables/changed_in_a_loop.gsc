% The loop visits the keys that there were when it began.
set #t["a"], 1; set #t["b"], 2;
for ($k in #t) { print $k + #t[$k]; unset #t["b"]; set #t[$k + $k], 3 }
print #size(#t);
