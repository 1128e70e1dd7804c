"""A script in the language of the manual keeps its meaning beside our additions."""

import pytest

from scriptlangs import gsc
from scriptlangs.gsc.builtins import ATTRIBUTES, BUILT_INS, RESERVED
from scriptlangs.gsc.syntax.lexer import KEYWORDS


@pytest.mark.parametrize("name", [name for name in BUILT_INS if name not in RESERVED])
def test_an_own_function_wins_over_a_built_in(name):
    script = f"func {name}(#a) {{ return #a + 1; }} /^/ line {{ print {name}(6); }}"
    assert gsc.run(script, "x\n") == ("7\nx\n", "", 0)
    assert gsc.run(f"print {name}();", functions={name: lambda: 8}).stdout == "8\n"


@pytest.mark.parametrize("word", sorted({*KEYWORDS, *ATTRIBUTES["@line"], "field", "NF", "1", "s"}))
def test_any_word_can_name_a_variable(word):
    script = f'set ${word}, "a"; set #{word}, 12; print ${word} + #{word}/2/3;'
    program = gsc.compile(script)
    assert (program.run().stdout, list(program.warnings)) == ("a2\n", [])


@pytest.mark.parametrize(
    ("script", "printed"),
    [
        ('set $trim, " a "; set #size, 2; print $trim + #size;', " a 2\nb 1\n"),
        ("print 7 % 2\n;", "7\nb 1\n"),
        ("print 7 % #n;\n+ 1;", "8\nb 1\n"),
        ("if (1) % 2\n{ print 3; }", "3\nb 1\n"),
        ("/b/ % 2\nline { print 3; }", "3\nb 1\n"),
        ("print 8 /2/ 2; print (8)/2; print -8/-2;", "2\n4\n4\nb 1\n"),
        ("/b/line{print-1;}/B/i global{print!1;}//line{print(2);}", "-1\n0\n2\nb 1\n"),
        (r'print "\\x41\\e";', "\\x41\\e\nb 1\n"),
        ('print "10" < "9"; print "1.0" == "1"; print 1 + 2 + "a" + 1 + 2;', "1\n0\n3a12\nb 1\n"),
        ("/1/ line { print @match + 1; }", "11\nb 1\n"),
        ("/./ global { set #n, #n + 1; print #n; }", "1\n1\n1\nb 1\n"),
        ('/b/ line { set @line, @line + "c\\n"; }', "b 1\nc\n"),
        ('set $a, "a"; func $f() { set $a, "z"; return "b"; } set $a, $a + $f(); print $a;',
         "ab\nb 1\n"),
        ('set $a, "a"; func $f() { set $a, "z"; return "b"; } set $a, $f() + $a; print $a;',
         "bz\nb 1\n"),
        ('set $a, "a"; set $b, $a; set $a, "<" + $a; set $a, $a + ">"; print $a + $b;',
         "<a>a\nb 1\n"),
    ],
)  # fmt: skip
def test_scripts(script, printed):
    assert gsc.run(f"{script} end {{ }}", "b 1\n").stdout == printed


def test_a_number_beside_decimal_text_is_compared_as_a_number():
    assert gsc.run('print 10 < "9.5"; print 1 == "1.0"; print 10 < "9x";').stdout == "0\n1\n1\n"
