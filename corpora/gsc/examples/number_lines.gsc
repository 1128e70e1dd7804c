% Numbers lines in a column of four, as `cat -n` does in six.
line { insert @line, 0, $format("%4d  ", @line.line) }
