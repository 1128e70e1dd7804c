% Totals a column of whole numbers in a CSV file. Choose it with --var column=N.
set #column, 2;
set #total, 0;
set #field, 0;

/^/ line { set #field, 0; }
/([^,\n]*)(,|$)/ global {
    set #field, #field + 1;
    if (#field == #column && @line.line > 1) {
        set #value, $group(1);
        set #total, #total + #value;
    }
}
end { print "total: " + #total; }
