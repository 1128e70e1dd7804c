% Only the field that is set is written anew.
line { set @field[2], @field[2] + "" + @field[3] }
