if (1) { set $a, "kept"; }
print $a;
