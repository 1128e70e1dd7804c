% Totals a spreadsheet's rows by city, the greatest first. Run it with -n --csv --header.
@field["city"] line {
    set #amount, @field["price"] * @field["count"];
    add #total[@field["city"]], #amount;
    add #all, #amount;
}
end {
    for ($city in #total by value descending) {
        print $format("%-8s %,10.2f %5.1f%%", $city, #total[$city], 100.0 * #total[$city] / #all);
    }
}
