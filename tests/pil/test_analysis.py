"""What `analyse` gives: spans, comments, symbols, types and a tree despite errors."""

import pytest

from scriptlangs import CompileError
from scriptlangs.core.syntax.nodes import walk
from scriptlangs.core.syntax.source import Source
from scriptlangs.pil import nodes
from scriptlangs.pil.analysis import analyse
from scriptlangs.pil.irc.library import Library


def spelled(text, kind=nodes.Node):
    tree = analyse(Source(text)).tree
    return [text[slice(*node.span)] for node in walk(*tree.statements) if isinstance(node, kind)]


def said(text):
    return [(each.line, each.message) for each in analyse(Source(text)).diagnostics]


def test_spans_keep_the_spelling():
    assert spelled("If A Then Begin $s := 'it''s' + *02; End else Halt") == [
        "If A Then Begin $s := 'it''s' + *02; End else Halt",
        "A",
        "Begin $s := 'it''s' + *02; End",
        "$s := 'it''s' + *02",
        "$s",
        "'it''s' + *02",
        "'it''s'",
        "*02",
        "Halt",
        "Halt",
    ]


def test_the_tree_keeps_brackets_and_empty_branches():
    (branch,) = analyse(Source("if ((1 + 2)) * 3 then else;")).tree.statements
    product = branch.condition
    assert (product.brackets, product.left.brackets, product.right.brackets) == (0, 2, 0)
    assert (product.span, product.left.span) == ((3, 16), (5, 10))
    assert [type(branch.then), type(branch.otherwise)] == [nodes.Empty] * 2
    assert analyse(Source("if 1 then")).tree.statements[0].otherwise is None


def test_comments():
    text = "#!run\n{ one } writeln('{ no }' {two\n})"
    comments = analyse(Source(text)).comments
    assert [text[start:end] for start, end in comments] == ["#!run", "{ one }", "{two\n}"]


def test_symbols():
    text = "var N; n := strlen($1); strdel($s, n, 1); writeln($S, $me, m)"
    symbols = {s.name: (s.kind, s.definition, s.places) for s in analyse(Source(text)).symbols}
    assert symbols == {
        "N": ("variable", 4, [4, 7, 35]),
        "strlen": ("function", None, [12]),
        "$1": ("parameter", None, [19]),
        "strdel": ("procedure", None, [24]),
        "$s": ("variable", 31, [31, 50]),
        "writeln": ("procedure", None, [42]),
        "$me": ("variable", None, [54]),
        "m": ("variable", None, [59]),
    }


def test_the_checked_tree_has_types_and_resolved_names():
    first, second = analyse(Source("n := $1; $s := $1 + $me")).checked().statements
    assert not first.value.is_string
    assert second.value.is_string
    assert second.value.left.is_string
    assert (second.target.is_system, second.value.right.is_system) == (False, True)


def test_errors_of_syntax_and_of_meaning_come_together():
    text = "a := 1 +;\n$s := 2;\nif a == 1 then\n  halt(1);\nwriteln(a"
    assert said(text) == [
        (1, "expected a value, found ';'"),
        (2, "type mismatch: '$s' holds a string, not a number"),
        (3, "PIL has no '=='"),
        (4, "'halt' takes no arguments, not 1"),
        (5, "expected ')', found the end of the script"),
    ]
    kinds = [type(each) for each in analyse(Source(text)).tree.statements]
    assert kinds == [nodes.Assign, nodes.Assign, nodes.If, nodes.Perform]


@pytest.mark.parametrize(
    "text",
    [
        "n := ; 1",
        "writeln(1; )",
        "2 n := 1; writeln(n)",
        "name := 'Bob'; writeln('Hi ' + name, strlen(name))",
        "while 1 do\nbegin\n  halt;\nned;",
        "writeln(7 // 2);",
        "writeln(*n)",
        "breathe\nhalt",
    ],
)
def test_one_mistake_gives_one_message(text):
    assert len(said(text)) == 1


@pytest.mark.parametrize(
    ("text", "hint"),
    [
        ("strle('a')", "did you mean 'strdel'?"),
        ("n := strle('a')", "did you mean 'strlen'?"),
        ("$s := strlen2('a')", None),
        ("$total := ''; writeln(totl)", None),
    ],
)
def test_a_hint_offers_only_what_would_be_valid(text, hint):
    assert analyse(Source(text)).diagnostics[0].hint == hint


@pytest.mark.parametrize(
    "text",
    [
        "$s := 'a b'; while strtoken($s) <> '' do;\nhalt",
        "if 1 then { nothing to do } else halt",
        "if (1 < 2) < 3 then halt",
        "$a := 'x'; writeln('$a is ', $a)",
        "writeln(* 1, 1--1)",
    ],
)
def test_what_may_be_meant_gets_no_warning(text):
    assert said(text) == []


def test_errors_in_an_alias_file_have_its_positions(tmp_path):
    (path := tmp_path / "aliases.paf").write_text("a:/b\n\n[x]\nn := 1 +\n  'é';\nbegin\n", "utf-8")
    with pytest.raises(CompileError) as caught:
        Library(str(path))
    mismatch, unclosed = caught.value.diagnostics
    assert (mismatch.line, mismatch.column, mismatch.end_line, mismatch.end_column) == (4, 6, 5, 6)
    assert unclosed.hint == "the 'begin' on line 6 has no 'end'"
