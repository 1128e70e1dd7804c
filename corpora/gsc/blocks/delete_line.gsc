/b/ line { set @line, ""; }
// line { print "saw " + @line; }
