print $substr("abc", 1, 3);
