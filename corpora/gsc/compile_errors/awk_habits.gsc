BEGIN { }
line { total += $2 }
line { print @line.line % 2; }
