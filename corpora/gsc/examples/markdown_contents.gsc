% Lists the headings of a Markdown file, passing over fenced code. Run it with -n.
set #in_code, 0;

/^```/ line { set #in_code, !#in_code; }
/^(#+) +(.+)/ line {
    if (!#in_code) {
        set $entry, "- " + $group(2);
        set #depth, #length($group(1));
        while (#depth > 1) { insert $entry, 0, "  "; set #depth, #depth - 1; }
        print $entry;
    }
}
