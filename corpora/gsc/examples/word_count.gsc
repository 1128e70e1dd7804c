% Counts lines, words and characters, as `wc -lwm` does. Run it with -n.
line { add #lines, 1; add #words, @line.fields; add #characters, @line.length }
end { print #lines + " lines, " + #words + " words, " + #characters + " characters" }
