/a/ line { }
func $f() { }
