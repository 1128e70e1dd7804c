% Drops empty rows and the blanks around fields. Quoted fields stay as they are.
/^[\s,]*$/ line { set @line, ""; }
/^[ \t]+|[ \t]+$/ global { set @match, ""; }
/("[^"]*")|[ \t]*,[ \t]*/ global {
    if (!$group(1)) { set @match, ","; }
}
