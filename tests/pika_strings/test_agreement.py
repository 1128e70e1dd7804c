"""Corners in which PikaCmd 0.97 decides. Each result in a table is the one that it gave."""

import pytest

from scriptlangs import ScriptError, pika_strings
from tests.pika_strings.rows import each_row, outcome
from tests.support import cli

SHOW = "show = function { s = ''; foreach($0, >s #= ' ' # $1 # '=' # $2); s{1:} };"


@each_row("""
show(fill(@a, 0, 2, 'x', 'further')) --> 0=x 1=x n=2
show(fill(@a, '1.0', '2e0', 'x')) --> 1=x 2=x n=3
show(fill(@a, 1, -2, 'x')) --> n=0
fill(@a, 0, 2) --> ! Undefined: '$3'
show(copy(compose(@a, 1, 2), 0, 2, @b, 0, 'further')) --> 0=1 1=2 n=2
show(remove(compose(@a, 1, 2, 3), 1, '1.0', 'further')) --> 0=1 1=3 n=2
insert(@none, -1, 'x') --> ! Insertion index out of bounds
inject(@none, 0, 1, compose(@a), 1) --> ! Insertion index out of bounds
popBack(@none) --> ! Undefined: '::none.m'
redotify('a%9') === "a\\t" --> true
redotify('%4g') --> ! Syntax error
sourceFor(@a, '', 1) --> ! Too many arguments
tokenize('a', >name = $callee); name --> func
qsort(0, 2, >{ name = $callee; 0 }, >0); name --> $2
::0.kept = 1; show(new(>[this()].k = 2)) --> k=2 kept=1
[void] = 1 --> ! Cannot modify: ''
r = @::; [r] = 1 --> ! Cannot modify: '::'
<::length>('ab') --> 2
::load = function { '#!x' # LF # '$1 # ' # escape($0) }; run('file', 'a ') --> a file
""")
def test_the_library_at_its_edges(code, expected):
    assert outcome(SHOW + code) == expected


@pytest.mark.parametrize(
    ("template", "line", "column"),
    [
        ("a {1}\n\nb {nope}", 3, 4),
        ("a\r\n{1 +\r\n  2 * 'x'}", 3, 5),
        ("{1}{'}'}\n {load('file')}", 2, 3),
        ("a\n b {1; 2}", 2, 6),
    ],
)
def test_an_error_has_its_place_in_the_template(template, line, column):
    with pytest.raises(ScriptError) as caught:
        pika_strings.bake(template)
    assert (caught.value.line, caught.value.column) == (line, column)


@pytest.mark.parametrize("expression", ["nope", ")"])
def test_a_loaded_template_is_named(expression, tmp_path):
    (tmp_path / "letter").write_text(f"Dear {{1}},\n\nyou owe {{({expression})}}.\n")
    (tmp_path / "t.pika").write_text("bake(load('letter'))")
    assert "letter:3:11: error" in cli("run", tmp_path / "t.pika").stderr


@pytest.mark.parametrize("function", ["unescape", "evaluate"])
def test_a_decoded_escape_is_one_byte(function):
    script = rf"""print(escape({function}('"\ucafe\u0141"')))"""
    assert pika_strings.run(script, bytes=True).stdout == '"\\xfeA"\n'
