line { print @field[2] to @field[1] + ".txt" }
end { print $read("a.txt"); print $read("b.txt") }
