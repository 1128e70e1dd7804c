set #i, 0;
while (#i < 2) { set #i, #i + 1; while (1) { print #i; break; } }
