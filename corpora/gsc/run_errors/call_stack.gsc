func #share(#n) { return 10 / #n; }
print #share(0);
