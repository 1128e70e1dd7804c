"""Spans, comments, symbols, the tree after an error, and the lowered form."""

import pytest

from scriptlangs.core.syntax.nodes import walk
from scriptlangs.core.syntax.source import Source
from scriptlangs.pascal.analysis import analyse
from scriptlangs.pascal.dialect import Dialect
from scriptlangs.pascal.lowering import form, lower
from scriptlangs.pascal.syntax import nodes
from tests.pascal.helpers import compile_errors, output, program

SHOP = """\
program shop(log); { a shop }
label 9;
type item = record price: real end; money = real;
var log: text; one: item; price: money;
procedure sell(price: integer); forward;
function Half(x: real): real; begin half := x / 2 end; // of it
procedure sell;
begin one.price := price; with one do PRICE := half(price) end;
begin sell(3); goto 9; 9: price := 1 end.
"""


def places(name):
    """For each symbol of this name: its kind, and the line and column of each of its places."""
    analysis = analyse(Source(SHOP))
    return sorted(
        (each.kind, [analysis.source.locate(place)[1:3] for place in each.places])
        for each in analysis.symbols
        if each.name.lower() == name
    )


def test_each_meaning_of_a_name_is_a_symbol_of_its_own():
    assert places("price") == [
        ("field", [(3, 20), (8, 11), (8, 39), (8, 53)]),
        ("parameter", [(5, 16), (8, 20)]),
        ("variable", [(4, 27), (9, 27)]),
    ]
    assert places("sell") == [("procedure", [(5, 11), (7, 11), (9, 7)])]
    assert places("half") == [("function", [(6, 10), (6, 37), (8, 48)])]
    assert places("log") == [("variable", [(1, 14), (4, 5)])]
    assert places("9") == [("label", [(2, 7), (9, 21), (9, 24)])]
    assert places("money") == [("type", [(3, 37), (4, 34)])]


def test_comments_stand_beside_the_tree():
    analysis = analyse(Source(SHOP))
    assert [SHOP[start:end] for start, end in analysis.comments] == ["{ a shop }", "// of it"]


def test_a_node_spans_all_its_text():
    text = (
        "program p; var a: packed array[1..2] of char; begin if (a[1] = 'x') then a[2] := 'y' end."
    )
    spelled = {text[slice(*node.span)] for node in walk(analyse(Source(text)).tree)}
    assert {
        "packed array[1..2] of char", "(a[1] = 'x')", "a[1] = 'x'", "a[2] := 'y'",
        "if (a[1] = 'x') then a[2] := 'y'",
    } <= spelled  # fmt: skip


def test_what_follows_a_syntax_error_is_in_the_tree_and_is_checked():
    analysis = analyse(Source(program("i := (1 + ;\nj := 'a';\nk := 2")))
    targets = [it.target.name for it in walk(analysis.tree) if isinstance(it, nodes.Assignment)]
    assert targets == ["i", "j", "k"]
    assert [(it.line, it.column, it.end_column) for it in analysis.diagnostics] == [
        (2, 17, 18),
        (3, 6, 9),
    ]


@pytest.mark.parametrize(
    ("statements", "declarations"),
    [
        ("a[1] := 2; write(a[2])", "var a: arry[1..3] of integer;"),
        ("p(1, 2); p", "procedure p(a b: integer); begin write(a + b) end;"),
        ("r.x := r.y", "var r: record x integer; y: char end;"),
        ("i := n * 2", "const n = 3 +;"),
    ],
)
def test_a_faulty_declaration_is_one_error_however_it_is_used(statements, declarations):
    assert len(compile_errors(program(statements, declarations))) == 1


@pytest.mark.parametrize(
    ("statements", "meant"),
    [
        ("totl := 1", "total"),
        ("totl(1)", "totals"),
        ("i := totl(1)", "totally"),
        ("c := totl", None),
    ],
)
def test_a_suggestion_would_be_valid_there(statements, meant):
    declarations = (
        "var total: integer; procedure totals(n: integer); begin end;"
        "function totally(n: integer): integer; begin totally := n end;"
    )
    (error,) = compile_errors(program(statements, declarations))
    assert error.hint == (
        f"did you mean '{meant}'?" if meant else "a text stands in quotes, as in 'totl'"
    )


def lowered(statements, declarations="", **dialect):
    source = Source(program(statements, declarations, dialect.get("iso", False)))
    return list(walk(*lower(analyse(source, Dialect(**dialect)).checked()).body))


@pytest.mark.parametrize(
    ("statements", "dialect", "faults"),
    [
        ("a[i] := 1", {}, ["checks.out_of_range"]),
        ("a[i] := 1", {"checks": False}, []),
        ("for i := 1 to 3 do a[i] := i", {}, []),
        ("if (i > 0) and (i < 4) then a[i] := 0", {}, []),
        ("a[1] := i", {"iso": True}, ["checks.out_of_range", "checks.undefined"]),
    ],
)
def test_the_lowered_form_has_just_the_checks_that_are_needed(statements, dialect, faults):
    declared = "var a: array[1..3] of 0..9;" + " i: integer;" * ("iso" in dialect)
    found = lowered(statements, declared, **dialect)
    assert [each.fault for each in found if isinstance(each, form.Check)] == faults


def test_copies_conversions_and_overflow_are_spelled_out():
    declarations = "type r = array[1..2] of real; var a: r; procedure p(v: r); begin end;"
    found = lowered("p(a); x := i; j := i * i + i", declarations)
    assert [it.operation for it in found if isinstance(it, form.Apply)] == [
        "copy",
        "real",
        "+",
        "*",
    ]
    assert sum(isinstance(each, form.Narrow) for each in found) == 1


@pytest.mark.parametrize(
    "step", ["read(c); write(c)", "output^ := input^; put(output); get(input)"]
)
def test_gathered_output_keeps_its_order(step):
    text = "ab" * 5000
    statements = f"while not eoln do begin {step} end; i := system('printf X'); write('!'); clrscr"
    assert output(statements, input=text).startswith(f"{text}X!")
