@line.last line { add @line.text, " in " + @line.file }
end file { print @line.line + " lines" }
