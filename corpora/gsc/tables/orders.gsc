% Ties keep the order of insertion, also when descending.
set #t["b"], 1; set #t["c"], 2; set #t["a"], 1;
for ($k in #t) { add $plain, $k }
for ($k in #t descending) { add $back, $k }
for ($k in #t by key) { add $keys, $k }
for ($k in #t by value) { add $up, $k }
for ($k in #t by value descending) { add $down, $k }
print $csv($plain, $back, $keys, $up, $down);
