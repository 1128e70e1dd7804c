print @line;
/a/ line { print @word + @match.size; }
