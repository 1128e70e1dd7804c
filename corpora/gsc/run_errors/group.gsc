/(a)/ line { print $group(2); }
