"""gsc's adapter: the input line, the match, tables and functions."""

from pathlib import Path

import pytest

from tests.debugger.sessions import debug

SCRIPT = """
    func #twice(#x) {
      set #y, #x * 2;
      return #y;
    }
    /[0-9]+/ global {
      add #sum, #twice(@match);
      add #seen[@match], 1;
    }
    end { print #sum / #size(#seen); }
"""
INPUT = 'a 1 22\nb\t"c"\nd 1\n'


@pytest.fixture
def script(save):
    return save("a.gsc", SCRIPT)


def test_each_stop_shows_the_line_and_the_match(script):
    session = debug(script, "n | n | n", "-n", input=INPUT)
    assert session.start == ["Starting in the script at a.gsc:5", ">   5  /[0-9]+/ global {"]
    assert session.lines == [6, 7, 6]
    assert session.answers[2][-1] == r'line 1 of <stdin>: @line = "a 1 22\n", @match = "22"'
    assert session.stdout == "24\n"


def test_a_breakpoint_on_an_input_line_that_no_block_takes(script):
    session = debug(script, "b input 2 | c | p @field[2] | p /b/ | n", input=INPUT)
    assert session.answers[1][-1] == r'line 2 of <stdin>: @line = "b\t\"c\"\n"'
    assert session.answers[2:4] == [[r'"\"c\""'], ["1"]]
    assert session.answers[4][-1].startswith("line 3 of <stdin>")


def test_an_input_line_within_a_record_of_each_file(script, save):
    files = [save("one", "a\n\nb\nc\n"), save("two", "d\ne\nf\ng\n")]
    session = debug(script, "b input 4 | c | c | q", "--record", "paragraph", args=files)
    assert [each[-1] for each in session.answers[1:3]] == [
        r'line 3 of one: @line = "b\nc\n"',
        r'line 1 of two: @line = "d\ne\nf\ng\n"',
    ]


def test_functions_variables_and_tables(script):
    commands = "b 3 if @line.line == 3 | c | i locals | bt | p #y + #twice(1.5) | x #seen | fin"
    assert debug(script, commands, input=INPUT).answers[2:] == [
        [r'@line = "d 1\n"', '@match = "1"', "@line.line = 3", "#x = 1", "#y = 2"],
        ["#0  #twice(#x = 1) at a.gsc:3", "#1  the script at a.gsc:6"],
        ["5.0"],
        ['["1"] = 1', '["22"] = 1'],
        [
            "Back in the script at a.gsc:6",
            ">   6    add #sum, #twice(@match);",
            r'line 3 of <stdin>: @line = "d 1\n", @match = "1"',
            "It returned 2",
        ],
    ]


def test_a_text_that_grows_at_its_front(save):
    script = save("a.gsc", 'set $t, "";\nline { set $t, @line.text + $t; }\nend {\nprint $t; }')
    session = debug(script, 'b 4 | c | p $t + "!" | i globals', input="a\nb\n")
    assert session.answers[2:] == [['"ba!"'], ['$t = "ba"']]


def test_it_stops_at_an_error(script):
    session = debug(script, "c | i globals", input="none\n")
    assert "error: division by zero" in session.answers[0][0]
    assert (session.answers[1], session.status) == (["#sum = 0", "#seen[] = {}"], 1)


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("p #summ", "there is no variable #summ here; did you mean '#sum'?"),
        ('p #sen["a"]', "there is no table #sen here; did you mean '#seen'?"),
        ("p 1; exit", "give one expression"),
        ("p @line", "there is no @line or @match outside a line block"),
        ("b input 0", "a line of the input counts from 1"),
        ("b 6 if #x", "there is no variable #x here"),
    ],
)
def test_a_wrong_expression(script, command, message):
    assert debug(script, command, input=INPUT).answers == [[f"error: {message}"]]


def test_an_expression_cannot_leave_the_script(save):
    script = save("a.gsc", "func #f() { exit 3; }\nline { print @line; }")
    session = debug(script, "n | p #f()", "-n", input="a\nb\n")
    assert session.answers[1] == ["error: the expression tried to leave the line or the script"]
    assert (session.stdout, session.status) == ("a\nb\n", 0)


@pytest.mark.parametrize(("last", "text"), [("q", "a\na\n"), ("c", "b\nb\n")])
def test_quitting_an_edit_in_place_leaves_the_file(save, last, text):
    script, file = save("a.gsc", '/a/ line { set @match, "b"; }'), save("file", "a\na\n")
    debug(script, f"b input 2 | c | {last}", "-i", args=[file])
    assert Path(file).read_text() == text
    assert sorted(each.name for each in Path().iterdir()) == ["a.gsc", "file"]
