/a/ line { set @match, "b"; }
/b/ line { print "sees " + @line; }
