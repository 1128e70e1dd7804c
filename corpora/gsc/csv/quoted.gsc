line { print @line.line + ": " + @field[2] }
