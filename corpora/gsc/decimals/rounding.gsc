print $csv(#round(2.5), #round(-2.5, 0), #round(2.675, 2), #round(1, 2), #round(1250, -2));
print $csv(#divide(1, 8, 2), #divide(-1, 8, 2), #divide(4, 2, 3), #round(-0.001, 2));
