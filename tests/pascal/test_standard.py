"""Where the standard draws the line between a program and an error."""

import io

import pytest

from scriptlangs import RunError, pascal
from tests.pascal.helpers import compile_errors, output, program, run_error

EMPTY = "const n = 0; var i: integer; a: array[1..3] of integer; s: set of 1..3;"
DOOMED = ["i := 6 div n", "i := 6 mod n", "a[n] := 1", "s := [n]", "write(1:n)"]


@pytest.mark.parametrize("doomed", DOOMED)
@pytest.mark.parametrize(
    "guard",
    ["if n > 0 then {}", "while n > 0 do {}", "for j := 1 to n do {}", "case n of 0: ; 1: {} end"],
)
def test_a_statement_that_is_never_run_cannot_fail(guard, doomed):
    assert (
        output(f"{guard.format(doomed)}; write('ok')", f"{EMPTY} j: integer;", iso=True) == "ok\n"
    )


def test_nor_can_one_that_is_skipped_or_never_called():
    declarations = f"label 1; {EMPTY} procedure p; begin a[n] := 1 end;"
    assert output("goto 1; a[n] := 1; 1: write('ok')", declarations, iso=True) == "ok\n"


@pytest.mark.parametrize("doomed", DOOMED)
def test_a_doomed_statement_fails_before_the_run_or_in_it(doomed):
    assert len(compile_errors(program(doomed, EMPTY, iso=True), iso=True)) == 1
    assert run_error(f"if n = 0 then {doomed}", EMPTY, iso=True).line == 2


SHAPES = """
type shape = record case round: boolean of true: (radius: real); false: (side: real) end;
var p, q: ^shape;"""


def test_dispose_can_name_the_variant_that_a_plain_new_came_to_have():
    assert (
        output("new(p); p^.round := true; dispose(p, true); write(1:1)", SHAPES, iso=True) == "1\n"
    )
    error = run_error("new(p); p^.round := true; dispose(p, false)", SHAPES, iso=True)
    assert "variants that are active" in error.message


def test_comparing_a_dangling_pointer():
    statements = "new(p); q := p; dispose(p); write(q = nil)"
    assert "'q' points to a variable that has been disposed" in str(
        run_error(statements, SHAPES, iso=True)
    )
    assert output(statements, SHAPES).strip() == "false"


TABLES = """
type row = array[1..3] of integer; grid = array[1..2] of row; pair = record x, y: char end;
  void = record end;
var r, r2: row; g, g2: grid; p, p2: pair; v, v2: void; f: file of pair;
procedure take(t: row); begin end;"""


@pytest.mark.parametrize(
    ("statements", "name"),
    [
        ("r2 := r", "r"),
        ("g2 := g", "g"),
        ("p2 := p", "p"),
        ("take(g[2])", "g[2]"),
        ("rewrite(f); write(f, p)", "p"),
        ("rewrite(f); reset(f); p := f^", "f^"),
    ],
)
def test_a_wholly_undefined_value_cannot_be_copied(statements, name):
    assert run_error(statements, TABLES, iso=True).message == f"'{name}' is undefined"


def test_a_partly_defined_value_can():
    statements = "g[2, 3] := 7; g2 := g; p.y := 'y'; p2 := p; v2 := v; write(g2[2, 3]:1, p2.y)"
    assert output(statements, TABLES, iso=True) == "7y\n"


def test_the_buffer_at_the_end_of_a_text_file():
    assert output("write('[', input^, ']')", input="") == "[ ]"
    assert run_error("write(input^)", input="", iso=True).message == "'input^' is undefined"


def test_large_routines_run_out_of_stack_before_memory(monkeypatch):
    monkeypatch.setattr("scriptlangs.pascal.backends.python.functions._MAX_STACKED_CELLS", 100_000)
    dive = "procedure dive(n: integer); var a: array[1..1000] of char; begin {} dive(n - 1) end;"
    assert "nested too deeply" in run_error("dive(0)", dive.format("")).message
    again = "for i := 1 to 5 do dive(90); write('ok')"
    assert output(again, dive.format("if n > 0 then")) == "ok"


def test_a_line_is_filtered_in_order_and_up_to_its_error():
    loop = "while not eoln do begin read(c); write(c); {} end; write('.')"
    assert output(loop.format("write('-', ord(c):3)"), input="ab\n") == "a- 97b- 98."
    source = program(loop.format("i := 1 div (ord(c) - 98)"))
    written = io.BytesIO()
    with pytest.raises(RunError, match="division by zero"):
        pascal.run(source, "abc\n", stdout=written)
    assert written.getvalue() == b"ab"
