% Positions count characters.
line { print @field[2].start + " " + @field[2].end + " " + @field[2].length + " " + @field[2].line }
