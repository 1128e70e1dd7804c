print $substr("abcdef", 1, 3); print "[" + $substr("abc", 3, 2) + "]"; print $substr(12345, 0, 1);
print #length("naïve"); print $upper("é") + $lower("É");
