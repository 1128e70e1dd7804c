% Sums up a web server's access log by status. Run it with -n.
@field[9] ~ /^\d{3}$/ line {
    add #requests[@field[9]], 1;
    if (@field[10] != "-") { add #bytes[@field[9]], @field[10] }
}
end {
    for ($status in #requests by key) {
        print $format("%s %3d requests %,8d bytes", $status, #requests[$status], #bytes[$status]);
    }
}
