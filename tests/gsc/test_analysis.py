"""What the front end tells of a script: spans, comments, symbols and a partial tree."""

import pytest

from scriptlangs import gsc
from scriptlangs.core.syntax.nodes import walk
from scriptlangs.core.syntax.source import Source
from scriptlangs.gsc.analysis import analyse
from scriptlangs.gsc.syntax import nodes

pytestmark = pytest.mark.chooses_engine

NOT_SHARED = "to share it between blocks, set it at the top level or with --var"


def underlined(text):
    return [each.spelling[1] for each in analyse(Source(text)).diagnostics]


def marked(text, offset, **options):
    """The symbol at an offset, and the text with < before its definition and > before each use."""
    symbol = analyse(Source(text), **options).symbols.at(offset)
    for place in reversed(symbol.places):
        text = text[:place] + "><"[place == symbol.definition] + text[place:]
    return symbol, text


def test_spans():
    text = "(1 + #t[2]) * 3 line { print -@match.end to $f(); } % done"
    assert [text[slice(*node.span)] for node in walk(analyse(Source(text)).tree)] == [
        text, "(1 + #t[2]) * 3 line { print -@match.end to $f(); }", "(1 + #t[2]) * 3", "1 + #t[2]",
        "1", "#t[2]", "2", "3", "print -@match.end to $f()", "-@match.end", "@match.end", "@match",
        "$f()",
    ]  # fmt: skip


def test_comments():
    text = '#!/bin/gsc\n%* a\nb *% print "%" /* c */; /%/ line { } % d\n'
    comments = [text[start:end] for start, end in analyse(Source(text)).comments]
    assert comments == ["#!/bin/gsc", "%* a\nb *%", "/* c */", "% d"]


@pytest.mark.parametrize(
    ("kind", "expected"),
    [
        ("variable", "set <#n, 1; func $f(#n) { return #n } line { set >#n, >#n + #n[1] }"),
        ("variable", "func #f() { return >#n } line { add <#n, 1 } end { print >#n }"),
        ("variable", "$a line { set <$a, 1; print >$a } line { set $a, 2 } end { print $a }"),
        ("variable", "for (<$k in $k) { print >$k } line { print $k }"),
        ("parameter", "set $a, 1; func $a(<$a) { set >$a, $a(>$a) }"),
        ("function", "print >$f(); func <$f() { set $f, >$f(); return $f }"),
        ("function", "func <#size($t) { } print >#size($t)"),
        ("function", 'print >$upper(>$upper("a"))'),
        ("table", "set $t, #split($t, $t, <$t); for ($k in >$t) { unset >$t[$t in >$t] }"),
        ("table", "print #size(>#t) + $join(>#t, #t); add <#t[1], >#t[#t]; unset >#t"),
        ("variable", "line { set >@line, >@line.text + @match }"),
        ("field", "line { print @line. >end + @match.>end + @match.start }"),
        ("variable", "set <#n, 1; print $nothing(>#n); >#n + 1; set >#n; print >#n +;"),
    ],
)
def test_a_symbol_has_all_its_places_and_no_others(kind, expected):
    first = min(expected.index(mark) for mark in "<>" if mark in expected)
    symbol, found = marked(expected.replace("<", "").replace(">", ""), first)
    assert (symbol.kind, found) == (kind, expected)


def test_only_a_local_has_a_scope():
    text = "set $g, 1; func $f($p) { } /a/ line { set $l, 1 }"
    scopes = {each.name: each.scope for each in analyse(Source(text)).symbols}
    assert scopes["$g"] is scopes["$f"] is None
    assert text[slice(*scopes["$p"])] == "func $f($p) { }"
    assert text[slice(*scopes["$l"])] == " line { set $l, 1 }"


def test_a_preset_makes_one_variable_of_several():
    text = "line { set $a, 1 } end { print $a }"
    assert marked(text, 11)[1] == "line { set <$a, 1 } end { print $a }"
    assert marked(text, 11, presets=["$a"])[1] == "line { set <$a, 1 } end { print >$a }"
    assert marked("set $a, 1; print $a", 4, presets=["$a"])[1] == "set <$a, 1; print >$a"


def test_one_program_is_checked_for_each_set_of_presets():
    program = gsc.compile('set $b, "-"; line { set $a, $a + $b } end { print $a + $b }')
    sets = [{}, {"a": "x"}, {"a": "x", "b": "y"}, {}]
    printed = [program.run("1\n2\n", quiet=True, variables=each).stdout for each in sets]
    assert printed == ["-\n", "x---\n", "xyyy\n", "-\n"]


def test_the_tree_has_what_stands_around_a_syntax_error():
    analysis = analyse(Source("func $f() { print 1 +; return 2 }\nset #a, (1;\nend { }"))
    function, command, end = analysis.tree.statements
    assert [type(each) for each in function.body] == [nodes.Print, nodes.Jump]
    assert (command.target.name, type(end)) == ("#a", nodes.End)
    assert {each.name for each in analysis.symbols} == {"$f", "#a"}


@pytest.mark.parametrize(
    ("text", "faults"),
    [
        ("print 1 +; print $f();", [";", "$f"]),
        ("prnt $f();", ["prnt", "$f"]),
        ("print count + $f(1);", ["count", "$f"]),
        ("if (1 and $f()) { } elif ($g()) { }", ["and", "$f", "elif", "$g"]),
        ("END { print @line }", ["END", "@line"]),
        ('print "a;\nprint $f("b");', ['"a', "$f"]),
        ("/a line { print $f() }", ["/a", "$f"]),
        ("line { if (5 % 2 == 1) { next } }\nprint $f();", ["%", "$f"]),
        ("2,3d\nprint $f();", ["2,3d", "$f"]),
        ("print $f(); /* open", ["$f", "/*"]),
    ],
)
def test_errors_of_syntax_and_of_meaning_come_together(text, faults):
    assert underlined(text) == faults


@pytest.mark.parametrize(
    "text",
    [
        "set count, 1; print #count;",
        "set #n = 0; line { set #n, #n + 1 }",
        "line { set #n; print #n }",
        "func $f($a $b) { } print $f(1, 2);",
        "$f($a) { return $a } func $g() { return $f(1) }",
        "set #t[1 2], 3; print #t[1];",
        "line {\n  if (1) {\n    print;\n  next;\n}\nend { }",
        "line { if (1) { next } } print @line }",
    ],
)
def test_one_mistake_gives_one_message(text):
    assert len(underlined(text)) == 1


def test_indentation_tells_which_brace_is_open():
    text = "line {\n  if (1) {\n    print;\n  next;\n}\nend { }"
    (error,) = analyse(Source(text)).diagnostics
    assert (error.line, error.column, error.hint) == (2, 10, "is it missing before line 4?")


@pytest.mark.parametrize(
    "lines",
    [
        ["print $f();"] * 150,
        ["print 1 +;"] * 150,
        ["break;", "print 1 +;", "print 1 & 2;"] * 150,
        ["print $f();"] * 2000,
        ["break;"] * 50 + ["print 1 +;"] * 2000,
        ["break;"] * 50 + ["prnt 1;"] * 2000,
        ["print $f();"] * 150 + ["func #length() { }"] * 150,
    ],
    ids=[
        "meaning",
        "syntax",
        "both",
        "thousands",
        "thousands of syntax",
        "of words",
        "found out of order",
    ],
)
def test_of_many_errors_the_first_hundred_are_shown(lines):
    shown = analyse(Source("\n".join(lines))).diagnostics
    assert [each.line for each in shown] == list(range(1, 101))


@pytest.mark.parametrize(
    ("text", "hint"),
    [
        ("func $pad($a, $b) { } func $pads($a) { } print $padd(1, 2);", "did you mean '$pad'?"),
        ("func $pad($a, $b) { } func $pads($a) { } print $padd(1);", "did you mean '$pads'?"),
        ("set $pads, 1; print $padd(1);", None),
        ("func $f($name) { } print $nam;", NOT_SHARED),
        ("set $n, 1; func #n() { } print n();", "did you mean '#n'?"),
        ("func #n() { } set $n, 1; print n;", "did you mean '$n'?"),
        ("if (1) { } els { }", "did you mean 'else'?"),
        ("print 1; els { }", "most statements start with set, add, print, if, while or for"),
    ],
)  # fmt: skip
def test_a_suggestion_would_be_valid_there(text, hint):
    assert analyse(Source(text)).diagnostics[0].hint == hint
