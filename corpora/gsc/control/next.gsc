% The line is written as it stands, and later matches and blocks are skipped.
func $skip() { next }
/a/ global { set @match, "A"; $skip(); print "never" }
line { insert @line, 0, "> " }
