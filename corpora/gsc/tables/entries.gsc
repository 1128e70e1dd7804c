% A table is apart from the variable of its name, and reading creates no entry.
set #n, 7;
set #n[1], 2; add #n["1"], 3;
set $n["a"], "b"; add $n["a"], "d"; insert $n["a"], 1, "c";
print $csv(#n, #n[1], #n[2], $n["a"], $n["z"], #size(#n), 1 in #n, 2 in #n);
