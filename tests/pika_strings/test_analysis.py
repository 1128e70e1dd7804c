"""Spans, comments, symbols, warnings and the tree of a damaged script."""

import re
from importlib import import_module
from pathlib import Path

import pytest

from scriptlangs.core.syntax.nodes import walk
from scriptlangs.core.syntax.source import Source
from scriptlangs.pika_strings.analysis import analyse
from scriptlangs.pika_strings.builtins import FUNCTIONS
from scriptlangs.pika_strings.library.registry import ROUTINES
from scriptlangs.pika_strings.syntax import nodes
from tests.pika_strings.rows import outcome


def spelt(code, spans):
    return [code[start:end] for start, end in spans]


def said(code):
    return [(each.line, each.message) for each in analyse(Source(code)).diagnostics]


def test_spans():
    code = "a.b = (1 + 2) * s{:3}; f = >g(, 1) ; function { }"
    assert spelt(code, [node.span for node in walk(analyse(Source(code)).tree)]) == [
        code,
        *("a.b = (1 + 2) * s{:3}", "a.b", "a", ".b"),
        *("(1 + 2) * s{:3}", "1 + 2", "1", "2", "s{:3}", "s", "3"),
        *("f = >g(, 1)", "f", ">g(, 1)", "g(, 1)", "g", "1"),
        *("function { }", "{ }"),
    ]


def test_comments():
    code = "#!pika\n// one\na. /* two */ b = '// no'; /* three\n*/"
    comments = analyse(Source(code)).comments
    assert spelt(code, comments) == ["#!pika", "// one", "/* two */", "/* three\n*/"]


@pytest.mark.parametrize(
    "marked",
    [
        "«x» = 1; f = function { «x» + ::«x» }; g = function { x = 2; x }",
        "x = 1; f = function { args(@«x»); iterate(@a, >«x» += $2); function { x } }",
        "f = function { ::«x» = 1 }; «x».n; @«x»[0]; a.x; 'x'",
        "«x» = 1; function { x = «x» + 1; x }",
        "x = 1; function { later = >«x»; «x» = 2; later() }",
        "function { «$x» = 1; >{ $x = 2 }; «$x»; x }",
        "«x» = 1; function { ^x = 2 }",
        "«x» = 1; bake('x {«x» + a.x # ''x''} {s{::«x»}}')",
    ],
)
def test_the_marked_names_are_one_symbol(marked):
    code, places = "", []
    for number, piece in enumerate(marked.replace("»", "«").split("«")):
        places += [len(code)] * (number % 2)
        code += piece
    assert analyse(Source(code)).symbols.at(places[0]).places == places


def test_kinds_definitions_and_scopes():
    code = "f = function { vargs(@a, , @b); c = $0 * PI }; print(f(d))"
    function = code.index("function"), code.index("}") + 1
    assert {s.name: (s.kind, s.definition, s.scope) for s in analyse(Source(code)).symbols} == {
        "f": ("function", 0, None),
        "a": ("parameter", code.index("@a") + 1, function),
        "b": ("parameter", code.index("@b") + 1, function),
        "c": ("variable", code.index("c ="), function),
        **dict.fromkeys(["vargs", "print"], ("function", None, None)),
        **dict.fromkeys(["$0", "d"], ("variable", None, None)),
        "PI": ("constant", None, None),
    }


@pytest.mark.parametrize(
    "fault",
    [
        "x = (1 + ;",
        "x = 1",
        "print('open);",
        "print('it's');",
        "while (x) { a; b };",
        "for (i in list) print(i);",
        "g = function(a) { a; 1 };",
        "print(1));",
    ],
)
def test_a_mistake_gives_one_error_and_hides_nothing_after_it(fault):
    code = f"first = 1;\n{fault}\nlast = function {{ first }};\nprnt(last())"
    analysis = analyse(Source(code))
    assert [each.severity for each in analysis.diagnostics] == ["error", "warning"]
    assert analysis.diagnostics[1].hint == "did you mean 'print'?"
    assert analysis.symbols.at(0).uses == [code.rindex("first")]
    assert isinstance(analysis.tree.items[-1], nodes.Call)


def test_each_of_two_open_parentheses_is_reported():
    assert said("f = function {\na = (1;\nb = (2;\n}") == [(2, "Missing ')'"), (3, "Missing ')'")]


@pytest.mark.parametrize(
    ("code", "hint"),
    [
        ("x = 1\ntry(>x)", "put a ';' before 'try'"),
        ("x = end\ny = 2", "put a ';' before 'y'"),
        ("x = 1\nstring #= 'a'", "put a ';' before 'string'"),
        ("x = string{0} # fraction{1}\ny = 2", "put a ';' before 'y'"),
        ("if (a) print(abs(x);", "the '(' at line 1, column 13 is not closed"),
    ],
)
def test_a_name_that_only_looks_foreign_does_not_mislead_the_hint(code, hint):
    (only,) = analyse(Source(code)).diagnostics
    assert only.hint.startswith(hint)


def test_text_that_a_script_compiles_keeps_the_errors_of_pikacmd():
    assert said("f('it's')") == [(1, "Unterminated string")]
    assert outcome("f('it's')") == "! Expected ',' or ')'"
    assert said("while (x) { a; b }") == [(1, "Syntax error")]
    assert outcome("while (x) { a; b }") == "! Expected '}' or ':'"


@pytest.mark.parametrize(
    "code",
    [
        "print(try(>{ missing(); 1 = 2; repeat() }))",
        "if (exists(@hook)) hook()",
        "function { ^made = >1 }(); made()",
        "'{ ::made = function { 1 } }'(); made()",
        "map(@::, 'ma' # 'de', >1); made()",
        "['::ma' # 'de'] = >1; made()",
        "print = function { $0 # $1 }; print(1, 2)",
        "break = 1; print(break)",
        "f = >1; f; if (false) 2",
        "a = 1; a == 1; for (; false; ) 2",
        "(1 < 2) < 3; again =>again()",
        "max(1, 2, 3); vargs(, @a); time(); trim('a', , void)",
    ],
)
def test_a_script_that_is_right_gets_no_warning(code):
    assert said(code) == []


@pytest.mark.parametrize(
    ("code", "hint"),
    [
        ("total = 1; totl()", None),
        ("f = function { helper = >1 }; helpr()", None),
        ("f = function { args(@action); actoin() }", "did you mean 'action'?"),
    ],
)
def test_only_a_function_in_sight_is_offered_for_a_call(code, hint):
    assert [each.hint for each in analyse(Source(code)).diagnostics] == [hint]


@pytest.mark.parametrize("topic", sorted({each.topic for each in FUNCTIONS.values()}))
def test_each_built_in_is_declared_by_the_module_of_its_topic(topic):
    module = import_module(f"scriptlangs.pika_strings.library.{topic}")
    source = Path(module.__file__).read_text()
    for built_in in FUNCTIONS.values():
        if built_in.topic == topic:
            assert built_in.value in ROUTINES
            assert re.search(rf'[" ]{built_in.name}[" ]', source)
