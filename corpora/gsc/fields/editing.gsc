% A field is a location, so every command edits it.
line {
    insert @field[1], 0, "<"; add @field[1], ">";
    delete @field[2], 0, 1;
    setchar @field[3], 0, 'R';
    replace @field[4], 2, "fety"
}
