func $peek() { return "[" + $mine + "]"; }
// line { set $mine, "x"; print $peek(); }
