line { print @field[2] + "|" + @field[3] + "|" + $fields(2, -1) }
