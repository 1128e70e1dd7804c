print $csv(#find("naïve", "v"), #find("a1", /\d/), #find("a", "b"));
print "[" + $trim(" \ta b\n") + "]";
print $reverse("naïve") + $repeat("-", 3) + $repeat("x", 0);
print "\x41\e" == "A\x1b";
