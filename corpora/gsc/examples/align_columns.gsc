% Pads fields so that they line up, as `column -t` does. Run it with -n.
line {
    set $row[@line.line], $trim(@line);
    set #n, 0;
    while (#n < @line.fields) {
        add #n, 1;
        set #width[#n], #max(#width[#n], @field[#n].length);
    }
}
end {
    for ($number in $row) {
        set $padded, "";
        #split($row[$number], /[ \t]+/, $cell);
        for ($n in $cell) { add $padded, $format("%-*s  ", #width[$n], $cell[$n]) }
        print $trim($padded);
    }
}
