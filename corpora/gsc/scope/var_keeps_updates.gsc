set #n, 1; set #n, #n + 1; set #width, 80;
print #n + " " + #width;
