"""The commands, on a Pascal program."""

import os

import pytest

from tests.debugger.sessions import debug
from tests.support import cli, spawn

PROGRAM = """
    program sums;
    var i, total: integer;

    function fact(n: integer): integer;
    begin
      if n <= 1 then fact := 1
      else fact := n * fact(n - 1)
    end;

    begin
      for i := 1 to 3 do
        total := total + fact(i);
      writeln(total:1); writeln('done')
    end.
"""


@pytest.fixture
def script(save):
    return save("sums.pas", PROGRAM)


@pytest.mark.parametrize(
    ("commands", "lines"),
    [
        ("s | s | s | s | s | s | s", [11, 12, 5, 6, 8, 11, 12]),
        ("n |  |  |  |  |  |  | ", [11, 12, 11, 12, 11, 12, 13, 14]),
        ("n 2 | ", [12, 12]),
        ("n | n | n | u | u", [11, 12, 11, 12, 13]),
        ("u 13", [13]),
        ("b 7 | c | u 13", [None, 7, 11]),
        ("b 3 | r | c", [None, 5, 5]),
        ("b sums.pas:13 | c | c", [None, 13, None]),
        ("b FACT | n | n | n", [None, 11, 12, 5]),
        ("tbreak fact | c | c", [None, 5, None]),
        ("b 12 | disable | b 13 | c", [None, None, None, 13]),
        ("b 12 | disable 1 | enable 1 | c | d | c", [None, None, None, 12, None, None]),
        ("b 7 if n = 3 | c | s | d | up | n", [None, 7, 5, None, 7, 8]),
    ],
)
def test_where_it_stops(script, commands, lines):
    session = debug(script, commands)
    assert session.lines == lines
    assert (session.stdout, session.status) == ("9\ndone\n", 0)


def test_a_line_that_is_a_whole_loop_stops_each_round(save):
    script = save(
        "a.pas", "program a; var i, s: integer;\nbegin\nfor i := 1 to 5 do s := s + i\nend."
    )
    session = debug(script, "b 3 if odd(i) | c | p i | c | p i | c | p i | c")
    assert session.answers[2::2] == [["1"], ["3"], ["5"]]
    assert session.answers[-1] == ["The script has ended with status 0."]


def test_conditions_and_counts(script):
    session = debug(script, "b 12 if i > 5 | cond 1 i > 1 | ignore 1 1 | c | p i | i b")
    assert session.answers[4:] == [["3"], ["1: sums.pas:12 if i > 1 (hit 2 times)"]]


def test_a_condition_that_fails_stops(script):
    assert debug(script, "b 12 if 1 div (i - 2) > 5 | c").answers[1][-1] == (
        "the condition of breakpoint 1 failed: division by zero"
    )


def test_the_call_stack(script):
    session = debug(
        script, "b 6 if (n = 1) and (i = 3) | c | bt | up 2 | p n | down | i args | f 3"
    )
    assert session.answers[2:] == [
        [
            "#0  fact(n = 1) at sums.pas:6",
            "#1  fact(n = 2) at sums.pas:7",
            "#2  fact(n = 3) at sums.pas:7",
            "#3  the main program at sums.pas:12",
        ],
        ["#2  fact(n = 3) at sums.pas:7", ">   7    else fact := n * fact(n - 1)"],
        ["3"],
        ["#1  fact(n = 2) at sums.pas:7", ">   7    else fact := n * fact(n - 1)"],
        ["n = 2"],
        ["#3  the main program at sums.pas:12", ">  12      total := total + fact(i);"],
    ]


def test_finish_returns_from_the_selected_call_of_a_recursion(script):
    session = debug(script, "tbreak 6 if (n = 1) and (i = 3) | c | up | fin | ")
    assert [(each[0], each[-1]) for each in session.answers[3:]] == [
        ("Back in fact(n = 3) at sums.pas:7", "It returned 2"),
        ("Back in the main program at sums.pas:12", "It returned 6"),
    ]


def test_list(script):
    session = debug(script, "b 12 | l |  | l 1,2 | l fact | l -")
    assert session.answers[1][5:8] == [
        ">  10  begin",
        "   11    for i := 1 to 3 do",
        "*  12      total := total + fact(i);",
    ]
    assert session.answers[2] == ["error: sums.pas has the lines 1 to 14"]
    assert session.answers[3] == ["    1  program sums;", "    2  var i, total: integer;"]
    assert session.answers[4][4] == "    5  begin"


def test_display_and_a_call_that_passes_breakpoints(script):
    session = debug(script, "b fact | display fact(i + 3) | n 2 | undisplay | whatis i > 0")
    assert [each[-1] for each in session.answers[1:3]] == ["fact(i + 3) = 6", "fact(i + 3) = 24"]
    assert session.answers[4] == ["boolean"]


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("brake 3", "there is no command 'brake'; did you mean 'break'?"),
        ("dis", "'dis' could be disable or display"),
        ("b 99", "sums.pas has no statement at line 99 or after it"),
        ("b 0", "lines count from 1"),
        ("b other.pas:3", "no statement of the script is in a file 'other.pas'"),
        ("b fcat", "there is no routine 'fcat'; did you mean 'fact'?"),
        ("b 12 if", "a condition is missing after 'if'"),
        ("b 12 if i", "a condition must be boolean, not integer"),
        ("b 12 if n = 1", "'n' is not declared"),
        ("d 7", "there is no breakpoint 7"),
        ("n x", "give a number from 1 up, not 'x'"),
        ("c 3", "'continue' takes nothing after it"),
        ("fin", "the outermost call has no caller to return to"),
        ("up", "this is the outermost call"),
        ("f 1", "the outermost call is number 0"),
        ("p", "give an expression"),
        ("p {nothing}", "an expression is missing"),
        ("p totl", "'totl' is not declared; did you mean 'total'?"),
        ("p 1 div i", "division by zero"),
        ("info lines", "there is no topic 'lines'"),
    ],
)
def test_a_wrong_command_is_refused_and_changes_nothing(script, command, message):
    session = debug(script, f"{command} | i b | n")
    assert session.answers[0][0].startswith(f"error: {message}")
    assert (session.answers[1], session.lines[2]) == (["There are no breakpoints."], 11)


def test_quit_ends_the_script(script):
    session = debug(script, "u 13 | q")
    assert (session.stdout, session.status) == ("", 0)


def test_commands_from_a_file_come_first(script, save):
    commands = save("commands", "# a comment\n\nb 13\n  c\n")
    outcome = cli("debug", "--batch", "--ex", "p total", "-x", commands, script)
    assert outcome.stderr.endswith("(debug) p total\n9\n")


def test_without_a_terminal_it_needs_commands(script):
    outcome = spawn("debug", script, start_new_session=True)
    assert outcome.status == 2
    assert "no terminal to take commands from" in outcome.stderr
    assert spawn("debug", "--ex", "n", script, start_new_session=True).stdout == "9\ndone\n"


def test_the_sandbox_holds_for_expressions_too(script):
    (answer,) = debug(script, "p getenv('HOME')", "--sandbox").answers
    assert "sandbox" in answer[0]


def test_the_time_limit_stops_the_script_and_ends_an_endless_expression(save):
    script = save(
        "a.pas",
        "program a; var k: integer;\nfunction f: integer; begin repeat until false; f := 1 end;\n"
        "begin k := 7; k := f end.",
    )
    session = debug(script, "p f | c | p k", "--timeout", "0.3")
    assert session.answers[0] == ["error: the time limit of 0.3 s was exceeded"]
    assert "the time limit of 0.3 s was exceeded" in session.answers[1][0]
    assert (session.answers[2], session.status) == (["7"], 1)


@pytest.mark.parametrize(("name", "text"), [("a.pas", "begin end."), ("a.gsc", "print 1;")])
def test_a_plain_run_imports_nothing_of_the_debugger(save, name, text):
    outcome = spawn("run", save(name, text), env={**os.environ, "PYTHONPROFILEIMPORTTIME": "1"})
    assert "scriptlangs.core.run.context" in outcome.stderr
    assert "debug" not in outcome.stderr
