"""What a learner is told about everyday mistakes: each one once, and in the right words."""

import pytest

from scriptlangs import pascal
from tests.pascal.helpers import compile_errors, program
from tests.support import cli

FORGETFUL = """\
program forgetful
type pair = record
  left: integer
  right: integer
end;
const top := 3;
var n: integer
    p: pair;
procedure show(k: integer)
begin
  writeln(k)
end
begin
  n = 1
  ;if n > 0 show(n); else show(0);
  while n < top n := n + 1;
  case n of
    1: show(1)
    2: show(2)
  end;
  p.middle := 0.5;
  n := 'x'
end.
"""


def test_slips_are_reported_together_with_the_checkers_errors():
    found = [(each.line, each.message) for each in compile_errors(FORGETFUL)]
    assert found == [
        (1, "expected ';' before 'type'"),
        (3, "expected ';' before 'right'"),
        (6, "expected '=', found ':='"),
        (7, "expected ';' before 'p'"),
        (9, "expected ';' before 'begin'"),
        (12, "expected ';' before 'begin'"),
        (14, "expected ':=' or ';', found '='"),
        (15, "expected 'then', found 'show'"),
        (15, "expected a statement, found 'else'"),
        (16, "expected 'do', found 'n'"),
        (18, "expected ';' before '2'"),
        (21, "the record has no field 'middle'"),
        (22, "the value for 'n' must be integer, not char"),
    ]


def test_a_slip_is_kept_when_a_worse_error_follows():
    errors = compile_errors(program("i := 1\nj := 2;\nk := (3"))
    assert [each.line for each in errors] == [2, 4]


def test_slips_end_at_the_limit_on_errors():
    assert len(compile_errors(program("i := 1\n" * 500))) == 100


@pytest.mark.parametrize("stage", ["--tree", "--python"])
def test_a_mended_program_is_not_shown(stage):
    assert cli("show", stage, "--lang", "pascal", "-e", program("i := 1\nj := 2")).status == 2


@pytest.mark.parametrize(
    ("statements", "declarations", "said"),
    [
        ("if i == 1 then", "", "write '='"),
        ("if i != 1 then", "", "write '<>'"),
        ("if b && b then", "", "write 'and'"),
        ("if b || b then", "", "write 'or'"),
        ("b := !b", "", "write 'not'"),
        ("i := j % 2", "", "write 'mod'"),
        ("x := x ** 2", "", "sqr(x)"),
        ("i = 1 then j := 2", "", "an assignment is written"),
        ("s[1 := c; j := 2", "", "expected ',' or ']'"),
        ("i + 1", "", "expected ':=' or ';', found '+'"),
        ("größe := 1; i := größe", "var größe: integer;", "letters a to z"),
        ("repeat i := 1\nend; begin", "", "'until' of a 'repeat'"),
        ("if b then i := 1 end; i := 2", "", "one too many"),
        ("begin i := 1", "", "'end' missing"),
        ("", "procedure p; begin if b then begin i := 1 end;\nprocedure q; begin end;", "'end'"),
        ("", "i := 1;", "'begin' missing"),
        ("", "procedure p; n: integer; begin end;", "after the word 'var'"),
        ("", "var a: array[10] of char;", "both bounds"),
        ("x := .5", "", "both sides of the point"),
        ("", "function g: real; begin return 1 end;", "its own name"),
        ("", "procedure p; begin q end; procedure q; begin end;", "further down"),
        ("sqr := 3", "", "'sqr' is a built-in routine"),
        ("real := 3", "", "'real' is a type"),
        ("", "function g(n: char): string; begin g := 'ab'; g[1] := n end;", "build the result"),
        ("", "type r = record n: char end; function g: r; begin g.n := c end;", "build the result"),
    ],
)
def test_one_error_and_its_advice(statements, declarations, said):
    (error,) = compile_errors(program(statements, declarations))
    assert said in f"{error.message} {error.hint}"


def test_an_underscore_is_refused_once_for_each_name():
    source = program("a_b := 1; a_b := A_B", "var a_b: integer;", iso=True)
    assert len(compile_errors(source, iso=True)) == 1


def test_an_unknown_directive_is_named_as_written():
    (warning,) = pascal.compile("{$mode objfpc} begin end.").warnings
    assert warning.message == "the unknown directive $mode is ignored"


def test_a_pointers_target_can_be_in_a_later_section():
    declarations = "type link = ^cell; var p: link; type cell = record n: char end;"
    assert pascal.run(program("new(p); p^.n := 'y'; write(p^.n)", declarations)).stdout == "y"
    late = "type link = ^cell; procedure p; begin end; type cell = char;"
    assert compile_errors(program("", late))[0].message == "'cell' is not declared"


@pytest.mark.parametrize(
    ("entries", "shown"),
    [
        ("var y: real; y := 3; y / 2\n", "1.5\n"),
        ("var n: integer;\nn := 2; n * n;\n", "4\n"),
        ("const k = 4; k + 1\n", "5\n"),
        ("begin writeln('a') end.\n", "a\n"),
        ("label 1;\nbegin goto 1; writeln('no'); 1: writeln('yes') end\n", "yes\n"),
    ],
)
def test_the_repl_takes(entries, shown):
    outcome = cli("repl", "--lang", "pascal", input=entries)
    assert (outcome.stdout, outcome.stderr) == (shown, "")
