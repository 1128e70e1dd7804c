% Replaces tabs by spaces up to the next tab stop. Set the stops with --var width=N.
set #width, 8;

/\t/ global {
    set #missing, #width - (@match.start - @match.start / #width * #width);
    set $spaces, "";
    while (#length($spaces) < #missing) { set $spaces, $spaces + " "; }
    set @match, $spaces;
}
