set #t["a"], 1; set #t["b"], 2; set #t["c"], 3;
unset #t["a"]; unset #t["missing"];
set #t["a"], 4;
print $join(#t, " ");
unset #t;
print #size(#t);
