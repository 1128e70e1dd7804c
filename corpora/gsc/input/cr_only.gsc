/^/ line { set @match, @line.line; }
