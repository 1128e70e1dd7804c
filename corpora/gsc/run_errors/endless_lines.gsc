/a/ line { set @line, "b\na\n"; }
