set $a, "text"; set #a, 1; set $A, "capital"; set $line, "l"; set #2_x, 2;
print $a + #a + $A + $line + #2_x;
