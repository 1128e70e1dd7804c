"""What `analyse` gives, and the places of errors after text that is not ASCII."""

from pathlib import Path

import pytest

from scriptlangs import RunError, stril
from scriptlangs.core.syntax.nodes import walk
from scriptlangs.core.syntax.source import Source
from scriptlangs.stril import nodes
from scriptlangs.stril.analysis import analyse
from tests.support import cli


def test_spans():
    text = "d|é,m|a<ü\\a,,Note\nw"
    tree = analyse(Source(text)).tree
    assert [(type(each), text[slice(*each.span)]) for each in walk(tree)] == [
        (nodes.Script, text),
        (nodes.Malformed, "d|é"),
        (nodes.Command, "m|a<ü\\a"),
        (nodes.Variable, "|a"),
        (nodes.Text, "<ü\\a"),
        (nodes.Empty, ""),
        (nodes.Comment, "Note"),
        (nodes.Command, "w"),
        (nodes.Variable, ""),
    ]


def test_comments():
    text = "#!run\nw<# no,Yes, and more\r\n  w"
    analysis = analyse(Source(text))
    comments = [analysis.source.spelling(*span) for span in analysis.comments]
    assert comments == ["#!run", "Yes", " and more", "  w"]


def test_symbols():
    text = "1,w<é|a|1,r|a,u<a,d|t<|a,j<1,j<5,m|t<|a,w|',w,x|b"
    symbols = {(s.kind, s.name): (s.definition, s.places) for s in analyse(Source(text)).symbols}
    assert symbols == {
        ("label", "1"): (0, [0, 27]),
        ("variable", "a"): (12, [6, 12, 16, 23]),
        ("variable", "1"): (None, [8]),
        ("variable", "t"): (20, [20, 35]),
        ("label", "5"): (None, [31]),
        ("variable", "'"): (None, [42]),
        ("variable", "b"): (None, [48]),
    }


def test_a_malformed_statement_is_an_error_only_if_strict():
    source = Source("e<9,d<x")
    assert [each.severity for each in analyse(source).diagnostics] == ["error"]
    assert [each.severity for each in analyse(source, strict=False).diagnostics] == ["warning"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16"])
@pytest.mark.parametrize("above", ["", "Ça\r\n"])
@pytest.mark.parametrize("command", ["check", "run"])
def test_an_underline_counts_characters(command, above, encoding):
    Path("x.str").write_bytes(f"{above}d|a<é€,v<ñandú,w<é".encode(encoding))
    heading, line, marks = cli(command, "x.str").stderr.splitlines()
    assert heading.startswith(f"x.str:{2 if above else 1}:8: error: parameter error in 'v'")
    assert (line, marks) == ("    d|a<é€,v<ñandú,w<é", " " * 11 + "^" * 7)


def test_the_end_column_counts_characters():
    program = stril.compile("d|a<日本,v<語x,w")
    with pytest.raises(RunError) as caught:
        program.run()
    for each in (*program.warnings, caught.value.diagnostic):
        assert (each.line, each.column, each.end_line, each.end_column) == (1, 8, 1, 12)
    assert len(program.warnings) == 1


def test_a_line_has_one_encoding_though_its_start_could_be_utf8():
    with pytest.raises(RunError) as caught:
        stril.run("d|a<Ã©,v<é".encode("cp1252"))
    assert (caught.value.column, caught.value.diagnostic.end_column) == (8, 11)


@pytest.mark.parametrize("code", ["w<one,two", "w Hello", "o<out.txt", "# A note,and more"])
def test_check_and_a_run_give_the_same_hint(code):
    with pytest.raises(RunError) as caught:
        stril.run(code)
    assert caught.value.hint
    assert [each.hint for each in analyse(Source(code)).diagnostics] == [caught.value.hint]
