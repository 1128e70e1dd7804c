/(a)|(B)/i global { set #n, 2; print $group(0) + "," + $group(1) + "," + $group(#n); }
