% Joins the lines of each paragraph into one. Run it with -n.
set $paragraph, "";

func $finish() {
    if ($paragraph) { print $paragraph; }
    set $paragraph, "";
}

/^\s*$/ line { $finish(); print ""; }
/\S(.*\S)?/ line {
    if ($paragraph) { set $paragraph, $paragraph + " "; }
    set $paragraph, $paragraph + @match;
}
end { $finish(); }
