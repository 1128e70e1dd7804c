% Numbers lines in a column of four, as `cat -n` does in six.
// line {
    set $number, @line.line;
    while (#length($number) < 4) { insert $number, 0, " "; }
    insert @line, 0, $number + "  ";
}
