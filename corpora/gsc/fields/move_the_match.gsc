/\d/ global { set @field[1], @field[1] + "+"; set @match, "<" + @match + ">" }
