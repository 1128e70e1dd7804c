print $replace("a.b.c", ".", "\\1");
print $replace("a.b.c", ".", "-", 2);
print $replace("a.b.c", ".", "-", 3);
print $replace("ab cd", /(\w)(\w)/, "\\2\\1[\\0]");
set $new, "\\1";
print $replace("ab", /(a)/, $new);
