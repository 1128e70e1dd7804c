set #i, 0;
while (#i < 3) { set #i, #i + 1; set #sum, #sum + #i; print #sum; }
print #i + " " + #sum;
