print $substr("abcdef", 4, 2);
