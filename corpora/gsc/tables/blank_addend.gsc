line { add #total[@field[1]], @field[2] }
end { for ($key in #total) { print $key + " " + #total[$key] } }
