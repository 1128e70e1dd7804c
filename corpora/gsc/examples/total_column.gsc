% Totals a column of a CSV file. Run it with -n --csv --header; --var column=N chooses it.
set #column, 2;

line { add #total, @field[#column] }
end { print "total: " + #total }
