/b/ line { set @match, "B"; exit 3 }
line { insert @line, 0, "> " }
end { print "end" }
