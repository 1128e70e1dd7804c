line { print @line.fields + " " + @field[3] }
