line { set @field[2], "X"; set @field[-1], @field[-1] * 2 }
