% Lists the commonest words. Run it with -n; --var top=N says how many.
set #top, 10;

/\w+/ global { add #count[$lower(@match)], 1 }
end {
    for ($word in #count by value descending) {
        print $format("%4d %s", #count[$word], $word);
        add #shown, 1;
        if (#shown == #top) { break }
    }
}
