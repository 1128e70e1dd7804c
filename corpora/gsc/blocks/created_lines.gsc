/^b/ line { insert @line, 0, "first "; }
/,/ line { set @match, "\n"; }
// line { insert @line, 0, @line.line + ":"; }
