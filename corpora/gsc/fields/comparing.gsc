% Two fields compare as numbers if both are; a field and a quoted text always as text.
line { print $csv(@field[1] < @field[2], @field[1] == @field[2], @field[1] < "9") }
