% Counts lines, words and characters, as `wc -lwm` does. Run it with -n.
set #lines, 0;
set #words, 0;
set #characters, 0;

// line { set #lines, #lines + 1; set #characters, #characters + @line.length; }
/\S+/ global { set #words, #words + 1; }
end { print #lines + " lines, " + #words + " words, " + #characters + " characters"; }
