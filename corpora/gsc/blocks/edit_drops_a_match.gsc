/\d/ global { print @match + " at " + @match.start; if (@match == 1) { delete @line, 1, 2; } }
