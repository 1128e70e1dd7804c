func #half(#n) { return "" + #n / 2; }
func $half($n) { return $n / 2; }
print #half("8") + 1; print $half(8) + 1;
