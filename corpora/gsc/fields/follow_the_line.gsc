line { set @field[1], "x y"; print @line.fields + " " + @field[2] }
/y / line { set @match, ""; print @line.fields + " " + @field[2] }
