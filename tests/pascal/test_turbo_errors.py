"""What the Turbo dialect's language refuses, and where an error in a unit is shown."""

import pytest

from scriptlangs import ScriptError, pascal
from tests.support import cli

START = """{$mode objfpc} uses sysutils; label 1;
type pair = record x, y: word end; whole = array[0..9] of byte;
var a: array[1..3] of integer; n: integer; w: word;
procedure take(const items: array of integer); begin end;
"""


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("procedure p(const it: pair); begin it.x := 1 end; begin", "is a const parameter"),
        ("begin goto 1; try 1: finally end", "a goto cannot jump into"),
        ("begin byte(n) := 1", "must be a variable"),
        ("begin w := pair(w).x", "word cannot be cast to pair"),
        ("begin a := a[1..2]", "can only be the argument for an open array"),
        ("begin take(a[2..4])", "the range 2..4 is outside 1..3"),
        ("begin if n is exception then", "'is' takes an exception"),
        ("begin raise exception.create('') as eabort", "EInvalidCast"),
        ("var it: sysutils.nothing; begin", "no unit with a type 'nothing'"),
        ("procedure p(var x); begin whole(x)[2] := 1 end; begin p(w)", "beyond the variable"),
    ],
)
def test_refusal(text, message):
    with pytest.raises(ScriptError, match=message):
        pascal.run(f"{START}{text} end.", dialect="turbo")


@pytest.mark.parametrize(
    ("unit", "status", "start"),
    [
        ("unit u; interface implementation\nbegin x end.", 2, "u.pas:2:7: error: 'x' is not"),
        ("unit u; interface var n: byte; implementation\nbegin n := 1 div n end.", 200, "u.pas:2:"),
        ("unit v; interface implementation end.", 2, "main.pas:1:6: error: the file of 'u' holds"),
    ],
)
def test_a_faulty_unit(unit, status, start, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "u.pas").write_text(unit)
    (tmp_path / "main.pas").write_text("uses u; begin end.")
    outcome = cli("run", "main.pas")
    assert (outcome.status, outcome.stderr[: len(start)]) == (status, start)
