/$/ line { set @match, @line.length; }
