line { set @field[4], "d" }
