% Prints the settings of one section of an INI file: -n --var section=NAME.
set $section, "main";
set #inside, 0;

/^\[(.*)\]/ line { set #inside, $group(1) == $section; set @line, ""; }
/^\s*[^;\s]/ line {
    if (#inside) { print @line; }
}
