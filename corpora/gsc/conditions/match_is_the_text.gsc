line { set @match, "<" + @match + ">"; insert @line, 0, "-"; print @match.length }
