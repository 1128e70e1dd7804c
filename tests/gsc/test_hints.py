"""What users of sed and awk type first gets a hint with the gsc spelling."""

import subprocess

import pytest

from scriptlangs import CompileError, gsc
from tests.support import cli, need_program

SAMPLE = "tea for tea\nrice/Tea 12\nsalt\nmore rice\nlast\n"


def diagnostics(source):
    try:
        return gsc.compile(source).warnings
    except CompileError as error:
        return error.diagnostics


@pytest.mark.parametrize(
    "command",
    [
        "s/tea/jam/", "s/tea/jam/g", "s/tea/jam/gI", "s/tea/jam/2", "s/tea//", "s|e/T|-|",
        r"s/\//\t/", 's/tea/"&"/', r"s/\(r\)\(i\)/\2\1/", r"s/e\+/\&/g", "y/ae/ea/", "1s/tea/[&]/",
        r"/rice/s/\(e\)/\1\1/g", "/rice/!s/a/A/", "2,3s/a/A/", "/rice/d", "/rice/!d", "2!d", "3d",
        "2q", "$!d", "$=", "2,$d", "2,3p", "/salt/,/more/d", "/salt/,$p", "G", "p", "/rice/=",
        "/salt/a new line", "1i top", "$a end's here", r"2c\other",
    ],
)  # fmt: skip
def test_the_hint_for_a_sed_command_does_the_same(command):
    (error,) = diagnostics(command)
    assert error.message == "this is a command of sed"
    sed = subprocess.run(
        [need_program("sed"), command], input=SAMPLE, capture_output=True, text=True, check=True
    )
    assert gsc.run(error.hint.removeprefix("write "), SAMPLE).stdout == sed.stdout


@pytest.mark.parametrize(
    ("source", "spelling"),
    [
        ("line { print $1 }", "@field[1]"),
        ("line { print $0 }", "@line.text"),
        ("line { print $NF }", "@field[-1]"),
        ("line { print $(NF - 1) }", "@field[n]"),
        ("line { print NF }", "@line.fields"),
        ("NR == 1", "@line.line"),
        ("$3 > 9", "@field[3]"),
        ("/tea/", "line { print }"),
        ("{ print }", "line { ... }"),
        ("x = 1", "set #x, 1;"),
        ('x = "a"', 'set $x, "a";'),
        ("line { x += $3 }", "add #x, @field[3];"),
        ("line { #x++ }", "add #x, 1;"),
        ("line { n[$1]++ }", "add #n[@field[1]], 1;"),
        ("line { $2 = $NF }", "set @field[2], @field[-1];"),
        ("BEGIN { print 1 }", "top level"),
        ("END { print 1 }", "'end'"),
        ("print 5 % 2", "#mod(a, b)"),
        ("set #a, #b % #c;", "#mod(a, b)"),
        ("@line.line % 2 == 0 line { print }", "#mod(a, b)"),
        ("line { if (@line.line%2) { print } }", "#mod(a, b)"),
        ('line { printf "%s", @line }', "$format("),
        ("line { print @field[1], @field[2] }", 'a + " " + b'),
        ("line { print @field[1] + @field[2] }", "#number(text)"),
        ("line { if (1) print }", "between { and }"),
        ("for (#i = 0; #i < 3; #i++) { }", "'while'"),
        ('line { print > "a.txt" }', "print VALUE to NAME"),
        ('line { print @line >> "a.txt" }', "print VALUE to NAME"),
        ('line { print @line > "a.txt" }', "print VALUE to NAME"),
        ('line { print @line > @field[1] + ".txt" }', "print VALUE to NAME"),
        ("/a/, /b/ { print }", "/first/ to /last/"),
        (r'set $x, "x"; print $replace("a", /(a)/, "\\1" + $x)', "$group(n)"),
        ("$d", '@line.last line { set @line, "" }'),
        ("line { s/a/b/ }", '/a/ line { set @match, "b" }'),
        (r"/\r$/ line { }", "--line-ends lf"),
        (r"/,\n\]/ line { }", "--record file"),
        (r"/\<a/ line { }", r"\b"),
        ('@line == "a" line { }', "@line.text"),
        ('line { set @line, @line + ";" }', "add @line.text, TEXT"),
    ],
)
def test_the_first_hint(source, spelling):
    assert spelling in diagnostics(source)[0].hint


@pytest.mark.parametrize(
    "source",
    [
        "print 5; % 2 is even",
        'set #n, 1; print "#n = " + #n + " costs $5"',
        "set #a, 1 % the first\n;",
        'line { print @field[1] + " " + @field[2] }',
        'line { print @field[1] > "9" }',
        r'@line == "a\n" line { print @line + @line }',
        r"/a\n/ line { }",
        'set $a, "x"; set $i, "y"; print $a + $i',
    ],
)
def test_no_false_alarm(source):
    assert list(diagnostics(source)) == []


@pytest.mark.parametrize("source", ["/a/i line { prnt }", "/a/i && 1 line {", "$a < 1 +", "$i = 1"])
def test_a_slip_in_gsc_is_not_taken_for_sed(source):
    assert "sed" not in diagnostics(source)[0].message


def test_a_pattern_may_span_lines_where_a_record_does():
    outcome = cli("gsc", "--record", "file", r'/,\n\]/ line { set @match, "]" }', input="1,\n]\n")
    assert outcome == ("1]\n", "", 0)


def test_a_comment_like_a_remainder_is_allowed_where_the_statement_goes_on():
    outcome = cli("gsc", "print 5 % 2\n + 1;")
    assert (outcome.stdout, outcome.status) == ("6\n", 0)
    assert "warning: this % starts a comment" in outcome.stderr


def test_warnings_are_shown_unless_turned_off():
    assert "warning: $1 is never set" in cli("gsc", "print $1").stderr
    assert cli("gsc", "--no-warnings", "print $1") == ("\n", "", 0)
