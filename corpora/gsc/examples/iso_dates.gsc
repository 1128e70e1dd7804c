% Rewrites 3/14/2026 as 2026-03-14.
func $two($digits) {
    if (#length($digits) == 1) { return "0" + $digits; }
    return $digits;
}

/\b(\d\d?)\/(\d\d?)\/(\d{4})\b/ global {
    set @match, $group(3) + "-" + $two($group(1)) + "-" + $two($group(2));
}
