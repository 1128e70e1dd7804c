print $csv(#mod(7, 3), #mod(-7, 3), #mod(7, -3), #mod(7.5, 2));
print $csv(#abs(-1.50), #min(3, "2.5", 4), #max(9, "10"), #number(" 1.5 ") + 1);
