"""Pascal's adapter: names, values, files and errors."""

import pytest

from tests.debugger.sessions import debug


def answer(save, declarations, statements, command, *options):
    """What the command says at the program's end."""
    text = f"program a(output);\n{declarations}\nbegin {statements}\nend."
    return debug(save("a.pas", text), f"u 4 | {command}", *options).answers[1]


@pytest.mark.parametrize(
    ("declarations", "statements", "shown"),
    [
        ("var x: (red, green);", "x := green", "green"),
        ("var x: string;", "x := 'it''s' + chr(10)", "'it''s' + chr(10)"),
        ("uses sysutils; var x: string;", "x := 'a'#9#27'b'", "'a'#9#27'b'"),
        ("var x: packed array[1..2] of char;", "x := 'hi'", "'hi'"),
        ("var x: set of char;", "x := ['a'..'e', 'z']", "['a'..'e', 'z']"),
        ("var x: array[1..2, 0..1] of real;", "x[2, 0] := 0.5", "((0.0, 0.0), (0.5, 0.0))"),
        ("var x: ^integer;", "new(x); x^ := 3", "^3"),
        ("var x: ^integer;", "x := nil", "nil"),
        ("var x: ^integer;", "", "undefined"),
        ("var x, y: ^integer;", "new(y); x := y; dispose(y)", "disposed"),
        ("var x: list of integer;", "new(x); insert(4, x); insert(5, x)", "(4, 5)"),
        ("uses math; var x: array of byte;", "setlength(x, 2); x[1] := 7", "(0, 7)"),
        ("var x: text;", "rewrite(x, 'out.txt')", "<the file 'out.txt', writing>"),
        (
            "var x: record case k: boolean of true: (n: integer); false: (c: char) end;",
            "x.k := false; x.c := 'q'",
            "(k: false; c: 'q')",
        ),
        (
            "type p = ^r; r = record n: integer; next: p end; var x: p;",
            "new(x); new(x^.next); x^.next^.n := 2; x^.next^.next := x",
            "^(n: 0; next: ^(n: 2; next: ^<cycle>))",
        ),
        ("uses math; var x: procedure; procedure p; begin end;", "x := @p", "@p"),
    ],
)
def test_a_value_is_written_as_pascal(save, declarations, statements, shown):
    assert f"x = {shown}" in answer(save, declarations, statements, "info locals")


def test_the_standard_has_undefined_variables(save):
    shown = answer(save, "var x: array[1..2] of integer;", "x[1] := 1", "p x", "--iso")
    assert shown == ["(1, undefined)"]


def test_long_values_are_cut_short_and_can_be_expanded(save):
    script = save("a.pas", "program a; var x: array[5..1000000] of char; begin end.")
    short, first, second = debug(script, "p x | x x | ").answers
    assert len(short[0]) < 250
    assert short[0].endswith(" more)")
    assert (first[0], first[-1]) == ("[5] = chr(0)", "... 999,956 more; Enter shows the next")
    assert second[0] == "[45] = chr(0)"


def test_names_mean_what_they_do_at_the_statement(save):
    script = save(
        "a.pas",
        """
        program a;
        var x: integer; r: record x, y: integer end;
        procedure swap(var a, b: integer); var t: integer; begin t := a; a := b; b := t end;
        function swapped(var a, b: integer): boolean; begin swap(a, b); swapped := true end;
        procedure outer(var given: integer);
        var x, unused: integer;
          procedure inner;
          begin
            writeln('inner')
          end;
        begin x := 2; unused := 3; inner; writeln(x:1) end;
        begin
          x := 1; r.x := 4;
          with r do
            outer(y)
        end.
        """,
    )
    session = debug(
        script, "b 9 | c | i locals | p swapped(x, unused) | up 2 | p x + r.x | i locals"
    )
    assert session.answers[2] == ["given = 0", "x = 2", "unused = 3"]
    assert session.answers[5:] == [["8"], ["x = 4", "y = 0", "r = (x: 4; y: 0)"]]
    assert session.stdout == "inner\n3\n"


def test_a_routine_passed_as_a_parameter_sees_the_call_that_passed_it(save):
    script = save(
        "a.pas",
        """
        program a(output);
        procedure none; begin end;
        procedure p(n: integer; procedure q);
          procedure inner;
          begin end;
        begin if n = 1 then p(2, inner) else q end;
        begin p(1, none) end.
        """,
    )
    session = debug(script, "b inner | c | p n | up | i args", "--iso")
    assert (session.answers[2], session.answers[4]) == (["1"], ["n = 2", "q = @inner"])


def test_units_and_includes(save):
    save(
        "tools.pas",
        """
        unit tools;
        interface
        function twice(n: integer): integer;
        implementation
        var calls: integer;
        function twice(n: integer): integer;
        begin
          inc(calls); twice := 2 * n
        end;
        initialization
          calls := 10;
        finalization
          writeln(calls)
        end.
        """,
    )
    save("part.inc", "k := twice(4);\nk := k + 1;\n")
    script = save("a.pas", "uses tools;\nvar k: integer;\nbegin\n{$I part.inc}\nwriteln(k)\nend.")
    session = debug(
        script, "b tools.pas:9 | b part.inc:2 | b 13 | c | p calls + twice | bt | c | c"
    )
    assert session.start[0] == "Starting in the main program at tools.pas:11"
    assert session.answers[4:6] == [
        ["19"],
        ["#0  twice(n = 4) at tools.pas:9", "#1  the main program at part.inc:1"],
    ]
    assert (session.lines[6:], session.stdout) == ([2, 13], "9\n11\n")


FAILING = """
    {$mode objfpc} uses sysutils;
    procedure p(n: integer);
    var kept: integer;
    begin
      kept := 5;
      try writeln(10 div n) finally kept := -1; writeln('finally') end
    end;
    begin
      try p(0) except writeln('handled') end;
      p(0)
    end.
"""


def test_it_stops_at_an_error_that_is_not_handled_before_finally_runs(save):
    session = debug(save("a.pas", FAILING), "c | p kept | bt | c")
    assert session.answers[0][0] == "a.pas:6:18: error: division by zero"
    assert "  in the main program at a.pas:10:3" in session.answers[0]
    assert session.answers[1:] == [
        ["5"],
        ["#0  p(n = 0) at a.pas:6", "#1  the main program at a.pas:10"],
        ["The script has ended with status 217."],
    ]
    assert (session.stdout, session.status) == ("finally\nhandled\nfinally\n", 217)


def test_it_stops_at_an_exception_that_no_handler_takes(save):
    text = FAILING.replace("writeln('handled')", "on EConvertError do")
    session = debug(save("a.pas", text), "c | bt | q")
    assert session.answers[1] == ["#0  p(n = 0) at a.pas:6", "#1  the main program at a.pas:9"]
    assert session.status == 217


def test_an_expression_cannot_end_the_program_or_jump_out(save):
    declarations = (
        "label 9; function h: integer; begin h := 1; halt end; "
        "function g: integer; begin g := 1; goto 9 end;"
    )
    for name in "hg":
        (said,) = answer(save, declarations, "9:", f"p {name}")
        assert said.startswith("error: the expression tried to")


def test_standard_input_is_the_programs(save):
    script = save("a.pas", "program a; var n: integer;\nbegin\nreadln(n);\nwriteln(n:1)\nend.")
    session = debug(script, "n 2 | p n", input="42\n")
    assert (session.answers[1], session.stdout) == (["42"], "42\n")
