"""The jobs. Each peer's words give the same output as gsc's."""

from typing import NamedTuple

_ADDRESS = r"[0-9]+\.[0-9]+\.[0-9]+\.[0-9]+"
_SALES = ["--csv", "--header"]


class Job(NamedTuple):
    name: str
    gsc: list[str]
    awk: str | None = None
    sed: list[str] | None = None
    ripgrep: list[str] | None = None
    miller: list[str] | None = None


ON_THE_LOG = [
    Job("select lines", ["-n", "/ERROR/ line { print }"], "/ERROR/", ["-n", "/ERROR/p"], ["ERROR"]),
    Job(
        "select by a pattern",
        ["-n", "/(POST|PUT) .*status=40[0-9]/ line { print }"],
        "/(POST|PUT) .*status=40[0-9]/",
        ["-nE", "/(POST|PUT) .*status=40[0-9]/p"],
        ["(POST|PUT) .*status=40[0-9]"],
    ),
    Job("invert a match", ["-n", "!/INFO/ line { print }"], "!/INFO/", ["/INFO/d"], ["-v", "INFO"]),
    Job(
        "replace a word",
        ['/GET/ global { set @match, "FETCH" }'],
        '{ gsub(/GET/, "FETCH"); print }',
        ["s/GET/FETCH/g"],
    ),
    Job(
        "redact addresses",
        [r'/\d+\.\d+\.\d+\.\d+/ global { set @match, "x.x.x.x" }'],
        f'{{ gsub(/{_ADDRESS}/, "x.x.x.x"); print }}',
        ["-E", f"s/{_ADDRESS}/x.x.x.x/g"],
    ),
    Job(
        "reorder groups",
        [
            r"/^(\d+)-(\d+)-(\d+)/ line "
            '{ set @match, $group(3) + "." + $group(2) + "." + $group(1) }'
        ],
        '{ print substr($0, 9, 2) "." substr($0, 6, 2) "." substr($0, 1, 4) substr($0, 11) }',
        ["-E", r"s/^([0-9]+)-([0-9]+)-([0-9]+)/\3.\2.\1/"],
    ),
    Job("number lines", ['line { insert @line, 0, @line.line + " " }'], '{ print NR " " $0 }'),
    Job(
        "every third line",
        ["-n", "#mod(@line.line, 3) == 0 line { print }"],
        "NR % 3 == 0",
        ["-n", "0~3p"],
    ),
    Job(
        "a range",
        ["-n", "/WARN/ to /ERROR/ line { print }"],
        "/WARN/, /ERROR/",
        ["-n", "/WARN/,/ERROR/p"],
    ),
    Job("print fields", ["-n", 'line { print @field[4] + " " + @field[7] }'], "{ print $4, $7 }"),
    Job("set a field", ["line { set @field[3], $lower(@field[3]) }"], "{ $3 = tolower($3) } 1"),
    Job(
        "filter on a number",
        ["-n", "-F", "=", "@field[4] > 90000 line { print }"],
        'BEGIN { FS = "=" } $4 > 90000',
    ),
    Job(
        "total a match",
        ["-n", r"/bytes=(\d+)/ line { add #sum, $group(1) } end { print #sum }"],
        r'{ sum += substr($NF, 7) } END { printf "%.0f\n", sum }',
    ),
    Job(
        "count words",
        ["-n", "line { add #words, @line.fields } end { print #words }"],
        "{ words += NF } END { print words }",
    ),
    Job(
        "count by a key",
        ["-n", 'line { add #n[@field[4]], 1 } end { print #size(#n) + " " + #n["1.1.1.1"] }'],
        '{ n[$4]++ } END { for (k in n) size++; print size, n["1.1.1.1"] + 0 }',
    ),
    Job(
        "drop repeated lines",
        ["-n", "!(@line in #seen) line { set #seen[@line], 1; print }"],
        "!seen[$0]++",
    ),
    Job(
        "split and format",
        [
            "-n",
            'line { #split(@field[2], ":", $t); '
            'print $format("%-6s %8d", @field[3], $t[1] * 3600 + $t[2] * 60 + #number($t[3])) }',
        ],
        r'{ split($2, t, ":"); printf "%-6s %8d\n", $3, t[1] * 3600 + t[2] * 60 + t[3] }',
    ),
    Job(
        "three rules",
        [
            '/DEBUG/ line { set @line, "" } /ERROR/ line { add #errors, 1 } '
            '/user=[^ ]+ / line { set @match, "user=? " } end { print #errors }'
        ],
        '/DEBUG/ { next } /ERROR/ { errors++ } { sub(/user=[^ ]+ /, "user=? "); print }'
        "END { print errors }",
    ),
]

ON_THE_SALES = [
    Job(
        "CSV: filter",
        [*_SALES, '@field["quantity"] <= 18 line { set @line, "" }'],
        miller=["--csv", "filter", "$quantity > 18"],
    ),
    Job(
        "CSV: two columns",
        ["--csv", "-n", "line { print $csv(@field[4], @field[7]) }"],
        miller=["--csv", "cut", "-f", "city,price"],
    ),
    Job(
        "CSV: total by a key",
        [
            *_SALES,
            "-n",
            'line { add #t[@field["city"]], @field["price"] } '
            'end { for ($c in #t) { print $c + " " + #t[$c] } }',
        ],
        miller=[
            *("--icsv", "--onidx", "stats1", "-a", "sum", "-f", "price", "-g", "city", "then"),
            *("format-values", "-n", "-f", "%.2f"),
        ],
    ),
    Job(
        "CSV: compute a field",
        [*_SALES, 'line { set @field["price"], @field["price"] * @field["quantity"] }'],
        miller=["--csv", "put", '$price = fmtnum($price * $quantity, "%.2f")'],
    ),
]
