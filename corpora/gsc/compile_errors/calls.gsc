func $pad($s) { return $s; }
print $padd("a");
print $pad();
