/b+/ line { print @match.line + " " + @match.start + " " + @match.end + " " + @match.length;
print @line.line + " " + @line.start + " " + @line.end + " " + @line.length; }
