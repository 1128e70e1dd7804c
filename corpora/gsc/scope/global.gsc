set #n, 0;
func #bump() { set #n, #n + 1; }
// line { #bump(); set #n, #n + 10; }
end { print #n; }
