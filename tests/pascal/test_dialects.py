"""Which dialect a program gets, what keeps the three apart, and what none of them has."""

import pytest

from scriptlangs import CompileError, RunError, pascal
from scriptlangs.core.syntax.report import Report
from scriptlangs.core.syntax.source import Source
from scriptlangs.pascal.backends.services import implementation
from scriptlangs.pascal.checker.context import Context
from scriptlangs.pascal.checker.declarations import Declarations
from scriptlangs.pascal.checker.units import Units
from scriptlangs.pascal.dialect import Dialect
from scriptlangs.pascal.model import units
from tests.pascal.helpers import compile_errors, output
from tests.support import cli

EITHER = "program p; begin writeln(1) end."
AS_IRIE, AS_TURBO = "       1\n", "1\n"


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (EITHER, AS_IRIE),
        ("program p; uses crt; begin writeln(1) end.", AS_TURBO),
        ("{ uses crt } program p; begin writeln(1) end.", AS_IRIE),
        ("program p; var n: longint; begin n := 1; writeln(n) end.", AS_TURBO),
        ("program p; const n: integer = 1; begin writeln(n) end.", AS_TURBO),
        ("program a.pas; begin writeln(1) end.", AS_TURBO),
    ],
)
def test_a_program_is_irie_unless_only_turbo_takes_it(source, expected):
    assert pascal.run(source).stdout == expected


@pytest.mark.parametrize("name", ["p.pp", "p.LPR", "p.dpr"])
def test_free_pascals_and_delphis_extensions_mean_turbo(tmp_path, name):
    (tmp_path / name).write_text(EITHER)
    assert cli("run", str(tmp_path / name)).stdout == AS_TURBO


def test_the_option_wins_over_the_environment(monkeypatch):
    run = "run", "--lang", "pascal"
    assert cli(*run, "--dialect", "turbo", "-e", EITHER).stdout == AS_TURBO
    monkeypatch.setenv("SCRIPTLANGS_PASCAL_DIALECT", "turbo")
    assert cli(*run, "-e", EITHER).stdout == AS_TURBO
    assert cli(*run, "--dialect", "irie", "-e", EITHER).stdout == AS_IRIE
    assert pascal.run(EITHER).stdout == AS_IRIE
    monkeypatch.setenv("SCRIPTLANGS_PASCAL_DIALECT", "delphi")
    assert "there is no dialect 'delphi'" in cli(*run, "-e", EITHER).stderr


def test_check_names_the_dialect_that_it_chose(tmp_path):
    (tmp_path / "p.pas").write_text("uses crt; begin clrscr end.")
    outcome = cli("check", str(tmp_path / "p.pas"))
    assert outcome.status == 0
    assert "read as Turbo Pascal" in outcome.stdout + outcome.stderr


def test_a_program_valid_in_neither_gets_the_errors_of_the_likelier():
    with pytest.raises(CompileError) as caught:
        pascal.compile("var a: longint; b: int64; begin a += 1; b := c end.")
    assert [each.message for each in caught.value.diagnostics] == ["'c' is not declared"]


@pytest.mark.parametrize("options", [{}, {"iso": True}])
def test_turbos_words_are_ordinary_names_elsewhere(options):
    source = """program p(output); var result, low, unit, uses, try: integer;
        procedure break; begin write('b') end;
        begin result := 1; low := 2; unit := 3; uses := 4; try := 5; break;
        writeln(result + low + unit + uses + try:3) end."""
    assert pascal.run(source, **options).stdout == "b 15\n"


@pytest.mark.parametrize(
    ("declarations", "named"),
    [
        ("type t = class n: integer; procedure go; end; procedure t.go; begin end;", "classes"),
        ("type t = object n: integer; constructor init; end;", "objects"),
        ("type t = interface procedure go; end;", "interfaces"),
        ("type generic t<x> = record n: x end;", "generics"),
        ("operator + (a, b: boolean) c: char; begin c := 'a' end;", "operator overloading"),
        ("procedure p; begin asm mov ax, 1; int 10h end end;", "asm"),
        ("var a: word; b: byte absolute a;", "absolute"),
        ("threadvar a: word;", "threads"),
        ("uses graph; procedure p; begin circle(1, 2, 3); closegraph end;", "graph"),
    ],
)
@pytest.mark.parametrize("dialect", [None, "turbo"])
def test_what_is_not_built_is_refused_by_name_and_once(declarations, named, dialect):
    source = f"{{$mode objfpc}} program p;\n{declarations}\nbegin end."
    [error] = compile_errors(source, dialect=dialect)
    assert "does not support" in error.message
    assert named in error.message


@pytest.mark.parametrize(
    ("statements", "expected"),
    [
        ("{$ifdef a} write('a') {$else} write('b') {$endif}", "b"),
        ("{$define a} {$ifdef a} write('a') {$else} write('b') {$endif}", "a"),
        ("{$define a} {$undef a} {$ifndef a} write('n'); {$endif} write('.')", "n."),
        ("{$ifdef a} {$ifdef b} ? {$else} ? {$endif} {$else} write('c') {$endif}", "c"),
        ("{$ifdef fpc} write('f') {$else} write('i') {$endif}", "i"),
        ("case 3 of 1: write('a'); others: write('o') end", "o"),
        ("write('a'); break(output)", "a"),
    ],
)
def test_irie_has_conditions_and_the_forms_of_web_programs(statements, expected):
    assert output(statements) == expected


def test_in_irie_a_packed_file_of_char_can_hold_lines():
    statements = "rewrite(g); writeln(g, 12:3); reset(g); readln(g, i); write(i:1)"
    assert output(statements, "g: packed file of char;") == "12"


@pytest.mark.parametrize(
    ("statements", "expected"),
    [
        ("setlength(s, 200); write(length(s + 'a' + s))", "255"),
        ("setlength(s, 200); l := s; write(length(l + s + s))", "600"),
        ("l := 'abc'; s := l; setlength(l, 2); setlength(l, 3); write(s, ord(l[3]))", "abc0"),
        ("x := 1.e-3; write(x:0:4)", "0.0010"),
        ("a[1] := 7; d := a; a[1] := 0; write(length(d), d[1])", "27"),
    ],
)
def test_turbo_values(statements, expected):
    variables = "s: string; l: ansistring; x: real; a: array[0..1] of byte; d: array of byte"
    source = f"var {variables}; begin {statements} end."
    assert pascal.run(source, dialect="turbo").stdout == expected


def test_only_a_range_that_needs_its_top_bit_refuses_to_read_a_sign():
    assert (
        pascal.run("var r: 0..100; begin read(r); write(r) end.", "-1", dialect="turbo").stdout
        == "255"
    )
    with pytest.raises(RunError, match="from 0 up"):
        pascal.run("var b: 0..200; begin read(b) end.", "-1", dialect="turbo")


@pytest.mark.parametrize(("dividend", "status"), [(0, 207), (1, 208)])
def test_a_real_division_by_zero_has_fpcs_status(dividend, status):
    source = f"var a, b: real; begin a := {dividend}; write(a / (b / (1 + b))) end."
    with pytest.raises(RunError, match="division by zero") as caught:
        pascal.run(source, dialect="turbo")
    assert caught.value.result.exit_code == status


@pytest.mark.parametrize("unit", units.NAMES)
def test_each_row_of_a_unit_compiles_and_has_its_code(unit):
    context = Context(Report(Source("")), Dialect(turbo=True))
    symbols = Units(context, Declarations(context), lambda name: None)._built_in(unit)
    for name, rows in units.rows_of(unit)[0].items():
        assert symbols.get(name), name
        assert all(callable(implementation(f"turbo.{code}")[0]) for _, code in rows if code)


def test_the_repl_has_units_and_modes():
    entries = [
        "uses sysutils, math;",
        "const a: array[1..2] of integer = (3, 4);",
        "inttostr(max(a[1], a[2]))",
        "try strtoint('x') except on e: EConvertError do writeln(e.classname) end",
        "maxint",
        "{$mode objfpc}",
        "maxint",
    ]
    outcome = cli("repl", "--lang", "pascal", "--dialect", "turbo", input="\n".join(entries))
    assert outcome.stdout.split() == ["'4'", "EConvertError", "32767", "2147483647"]
