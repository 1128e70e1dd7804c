% A missing field adds nothing, and what `add` collects lasts from line to line.
line { add #total, @field[2]; add $names, @field[1] }
end { print $names + " " + #total }
