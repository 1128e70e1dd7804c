% A line of blanks ends a paragraph too, and a newline separates fields.
line { print @line.line + ": " + @line.fields + " " + @field[-1] }
