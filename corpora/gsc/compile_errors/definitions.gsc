func #length($s) { }
func $f($a, $a) { }
func $f() { }
