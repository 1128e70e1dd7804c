% Runs of blanks separate fields, and a missing field is empty.
line { print @line.fields + " [" + @field[1] + "] [" + @field[-1] + "] [" + @field[3] + "]" }
