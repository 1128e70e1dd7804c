% The line that opens a range may close it, and a range may open again.
/A/ to /B/ line { print @line.line }
