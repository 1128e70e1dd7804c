% Neither the header nor an empty cell warns, and only the first other field does.
@field[2] >= 0 || @field[2] < 0 line { print }
