"""The marks under a faulty piece of a script."""

import pytest

from tests.support import cli


def excerpt(code):
    """The line that is shown and its marks, without their common indent."""
    _, line, marks, *_ = cli("gsc", code).stderr.split("\n")
    assert line[:4] == marks[:4] == "    "
    return line[4:], marks[4:]


@pytest.mark.parametrize(
    ("code", "line", "marks"),
    [
        ('print $upper("a", 1);', 'print $upper("a", 1);', " " * 6 + "^" * 14),
        ("\tprint $upper(1,\t2);", "    print $upper(1,    2);", " " * 10 + "^" * 15),
        ('print "李" + $upper("李", 1);', 'print "李" + $upper("李", 1);', " " * 13 + "^" * 15),
        ('$upper("e\u0301\u200d", 1);', '$upper("e\u0301\u200d", 1);', "^" * 14),
        ('print $upper("\x1b", 1);', 'print $upper("\ufffd", 1);', " " * 6 + "^" * 14),
        ("print (1", "print (1", " " * 8 + "^"),
    ],
    ids=["plain", "tabs", "wide", "no width", "control code", "past the end"],
)  # fmt: skip
def test_the_marks_stand_under_the_text(code, line, marks):
    assert excerpt(code) == (line, marks)


def test_an_operator_stands_out_from_its_operands():
    assert excerpt('print #length("李") / 0;')[1] == " " * 6 + "~" * 14 + "^~~"


def test_a_span_over_several_lines_is_marked_on_its_first():
    assert excerpt("print $upper(1,  \n  2);") == ("print $upper(1,  ", " " * 6 + "^" * 9)


def test_an_operation_over_several_lines_is_marked_on_its_operators():
    assert excerpt("print (1 +\n  2) / (0 *\n 3);") == ("  2) / (0 *", "  ~~~^~~~~~")


def test_a_long_line_is_cut_around_the_place():
    line, marks = excerpt(f'print "{"a" * 200}" + $f() + "{"b" * 200}";')
    assert line == f'...{"a" * 56}" + $f() + "{"b" * 52}...'
    assert marks == " " * 63 + "^^"


def test_the_marks_end_where_a_long_line_is_cut():
    line, marks = excerpt(
        f'print #length("{"a" * 200}") / #length("" + "" {"+ $e " * 50}); set $e, ""'
    )
    assert (len(line), marks) == (126, "~" * 63 + "^" + "~" * 62)
