% Drops a line that repeats the one before it, as `uniq` does.
set $previous, "";

// line {
    if (@line == $previous) { set @line, ""; } else { set $previous, @line; }
}
