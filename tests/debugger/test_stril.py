"""Stril under the debugger."""

from pathlib import Path

import pytest

from tests.debugger.sessions import debug

COUNT = r"""
    # Counts the lines.
    d|n<\0
    1,r|a,h<\1,+|n<\1,,w<é|a\a
    j<1
    +|b<\1
"""


def statements(session):
    return [each[-1].removeprefix("at column ") for each in session.answers]


@pytest.mark.parametrize(
    ("encoding", "line_end"),
    [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("cp1252", "\r"), ("utf-16", "\r\n")],
)
def test_a_step_is_one_statement_that_does_something(encoding, line_end, save):
    text = "w<é,d|a<x\n# é\n,a|a<y,w<skipped,w<é,w|a\n"
    Path("a.str").write_bytes(text.replace("\n", line_end).encode(encoding))
    session = debug("a.str", "step | next | step | step")
    assert session.lines == [1, 3, 3, 3]
    assert statements(session) == ["5: d|a<x", "2: a|a<y", "18: w<é", "22: w|a"]


def test_a_breakpoint_stops_once_each_time_that_its_line_is_come_to(save):
    session = debug(save("a.str", COUNT), "break 3 | c | c | c | print |n", input="a\nb\nc\n")
    assert statements(session)[1:4] == ["1: 1", "3: r|a", "3: r|a"]
    assert session.answers[4][0] == r'"\2" (2)'


@pytest.mark.parametrize(
    ("condition", "line"),
    [("m|a<tw", "two"), (r"g|n<\2", "three"), ("m|a<t,m|a<ee", "three"), ("|a", "one")],
)
def test_a_condition_is_commands_that_succeed(condition, line, save):
    commands = f"break 4 if {condition} | continue | print |a | print |2"
    session = debug(save("a.str", COUNT), commands, input="one\ntwo\nthree\n")
    assert (session.answers[2], session.answers[3][0]) == ([f'"{line}"'], '""')


def test_commands_are_tried_on_a_copy(save):
    asked = ["a|a<!", "w<[|a]", "m|a<z", "|a", "zone", "r|a", "Hello", "|'"]
    commands = " | ".join(["break j1", "c", "c", *(f"print {each}" for each in asked)])
    session = debug(save("a.str", COUNT), commands, input="one\n")
    assert [each[0] for each in session.answers[3:]] == [
        'succeeds; |a = "one!"',
        '"[one]"',
        "fails",
        '"one"',
        r'"\a"',
        "error: 'r' (read) would disturb the run",
        "error: 'Hello' is neither a variable, as |a, nor a command, as m|a<text",
        '""',
    ]


def test_an_error_leaves_the_variables(save):
    session = debug(save("a.str", COUNT), "continue | info globals | continue", input="a\n")
    assert "a number is empty" in session.answers[0][0]
    assert r'|n = "\1" (1)' in session.answers[1]
    assert (session.lines[0], session.status) == (5, 1)


def test_the_program_of_another_slot_is_a_call(save):
    save("b.str", "w<in\nw<side\n")
    script = save("a.str", "d|a<b.str,f|a<3\np<3\nt<3,p<3\nw<.\n")
    session = debug(script, "next 3 | break b.str:2 | continue | backtrace | finish")
    assert session.lines == [3, None, 2, None, 4]
    assert session.answers[3] == ["#0  slot 3 at b.str:2", "#1  the script at a.str:3"]


def test_code_that_a_program_appends_to_itself_is_stepped_through(save):
    session = debug(save("a.str", "o<9,w<w<new\\a,o<1\n"), "step 3 | list | continue")
    assert (session.lines[0], statements(session)[0]) == (2, "1: w<new")
    assert any(each.endswith(" w<new") for each in session.answers[1])
    assert session.stdout == "new"


def test_the_trace_still_works(save):
    session = debug(save("a.str", "d|a<x,w|a"), "step", "--trace")
    assert session.answers[0][0].endswith('|a = "x" (120)')
