% Writes each row as a JSON object on a line. Run it with -n --csv --header.
func $json($text) {
    if ($text ~ /^-?(0|[1-9][0-9]*)(\.[0-9]+)?\z/) { return $text }
    return $string($text);
}
func $string($text) {
    set $text, $replace($text, /["\\]/, "\\\\0");
    return '"' + $replace($replace($replace($text, "\n", "\\n"), "\r", "\\r"), "\t", "\\t") + '"';
}

@line.fields line {
    unset $pair;
    set #n, 0;
    while (#n < @line.fields) {
        add #n, 1;
        set $pair[#n], $string($header(#n)) + ": " + $json(@field[#n]);
    }
    print "{" + $join($pair, ", ") + "}";
}
