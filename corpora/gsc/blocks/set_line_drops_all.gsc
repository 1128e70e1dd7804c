/a/ global { set @line, @match + @line; }
