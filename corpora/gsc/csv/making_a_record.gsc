line { print $csv(@field[2], "x;y", "x,y", 1.50, "") }
