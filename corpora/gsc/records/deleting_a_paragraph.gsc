% Its blank lines go with it.
/b\nc/ line { set @line, "" }
