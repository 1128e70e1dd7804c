func #zero() { } func $empty() { return; }
print #zero() + "[" + $empty() + "]";
