func $show() { return @line; }
end { print $show(); }
