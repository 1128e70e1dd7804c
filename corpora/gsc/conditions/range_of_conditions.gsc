@line.line == 2 to @field[1] > 3 line { set @line, "" }
