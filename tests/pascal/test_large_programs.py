"""What a large program is spared changes nothing in what it does."""

import pytest

from scriptlangs import pascal
from scriptlangs.core.syntax.source import Source
from scriptlangs.pascal import analysis
from scriptlangs.pascal.lowering import lower
from tests.support import cli

PADDING = "{" + " " * 20_000 + "}\n"
PARTLY_REACHED = """program p; label 1;
procedure leaf; begin write('leaf') end;
procedure idle; begin idle; leaf; goto 1 end;
procedure passed; procedure inner; begin leaf end; begin inner end;
procedure take(procedure it); begin it end;
begin take(passed); 1: end."""


@pytest.mark.parametrize(
    ("text", "expected", "readings"),
    [
        ("var n: longint; begin n := 1; writeln(n) end.", "1\n", 1),
        ("type longint = integer; var n: longint; begin n := 1; writeln(n) end.", "       1\n", 1),
        ("{ n: longint; } begin writeln(1) end.", "       1\n", 2),
        ("type t = (longint); begin writeln(1) end.", "       1\n", 2),
        ("{$ifdef fpc} var n: longint; {$endif} begin writeln(1) end.", "       1\n", 1),
    ],
)
def test_a_sign_of_turbo_saves_a_reading_but_decides_nothing(text, expected, readings):
    assert pascal.run(text).stdout == pascal.run(PADDING + text).stdout == expected
    attempts = []
    analysis.analyse(Source(PADDING + text), may_choose=True, prepare=attempts.append)
    assert len(attempts) == readings


def test_a_routine_that_nothing_reaches_gets_no_code():
    program = analysis.analyse(Source(PARTLY_REACHED)).checked()
    names = [each.routine.name for each in lower(program, is_whole=False).inner]
    assert names == ["leaf", "passed", "take"]


def test_the_rest_runs():
    assert pascal.run(PARTLY_REACHED).stdout == "leaf"


def test_show_has_every_routine():
    assert "idle" in cli("show", "--lang", "pascal", "-e", PARTLY_REACHED).stdout
