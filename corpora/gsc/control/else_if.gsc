func $sign(#n) { if (#n < 0) { return "-"; } else if (#n == 0) { return "0"; } else { return "+"; } }
print $sign(-4) + $sign(0) + $sign(9);
