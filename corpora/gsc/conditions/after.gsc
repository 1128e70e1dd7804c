% What `after` writes runs through no block, and outlasts a deleted line.
/a/ line { after "a1"; print "a0"; after "a2" }
/b/ line { after "a3"; set @line, "" }
