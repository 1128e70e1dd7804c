"""The styles of gsc, PIL and PikaScript, and the places where their blanks have a meaning."""

import re
from textwrap import dedent

import pytest

from scriptlangs.pil.irc.alias_file import read_layout
from tests.support import ROOT, cli

LONG = "'" + "x" * 45 + "'"
GSC = [
    ("/a/i line{set@line,-#n*(2- -1)}", "/a/i line { set @line, -#n * (2 - -1) }"),
    ('@field[ 1 ] .length>2&&!#seen [$f( )]line{next file}',
     "@field[1].length > 2 && !#seen[$f()] line { next file }"),
    ("/ a  b /to/ c/line{}//line{print}", "/ a  b / to / c/ line { }\n// line { print }"),
    ('end{print  "a\n   b  \n";print 1}', 'end {\n    print "a\n   b  \n";\n    print 1\n}'),
    ("#!/bin/run  -n\n  print 1;% one\n      % 2 more\nprint 2",
     "#!/bin/run  -n\nprint 1; % one\n% 2 more\nprint 2"),
    ("set #a,1;func #f(#n){if(#n){return 1}else if(#a){return 2}else{}}print #f(1)", """\
        set #a, 1;

        func #f(#n) {
            if (#n) {
                return 1
            } else if (#a) {
                return 2
            } else { }
        }

        print #f(1)"""),
    (f"line{{print {LONG}+{LONG}+{LONG}}}",
     f"line {{\n    print {LONG}\n        + {LONG}\n        + {LONG}\n}}"),
]  # fmt: skip
PIL = [
    ("IF a=-1 THEN writeln( * 2,n* *1 )ELSE halt .",
     "IF a = -1 THEN writeln(*2, n * *1) ELSE halt."),
    ("command( '/msg  a |  /b' ) ;n:=- -1", "command('/msg  a |  /b');\nn := - -1"),
    ("#!/bin/run\n{ a }   n:=1 ;{ b }", "#!/bin/run\n{ a } n := 1; { b }"),
    ("if a then else;while a do ;", "if a then else;\nwhile a do;"),
    ("if a then begin for i:=1 to 2 do if b then halt end else if c then halt else n:=1;", """\
        if a then
        begin
          for i := 1 to 2 do
            if b then halt
        end
        else if c then halt
        else n := 1;"""),
    ("if a then\nif b then\nhalt\nelse\nhalt",
     "if a then\n  if b then\n    halt\n  else\n    halt"),
]  # fmt: skip
PIKA = [
    ("a=s{ i+1 : }#t{ : 2 }#[ r ] . x [ 1 ] ++", "a = s{i + 1:} # t{:2} # [r].x[1]++"),
    ("a=- 1+-1- - b;s{1: ::n};1 .x;b=- -b",
     "a = - 1 + -1 - -b;\ns{1: ::n};\n1 .x;\nb = - -b"),
    ("for(;;)f(a,,b);for(;a;);for(;;++i){}",
     "for (;;) f(a, , b);\nfor (; a; );\nfor (; ; ++i) { }"),
    ("f=>$0;g= > $0;f(g( ))", "f => $0;\ng = >$0;\nf(g())"),
    ("a . b .// c\nd", "a.b. // c\n    d"),
    ("if(a){\n\t\t\tb;\n\tif(c)\nd\n  }", "if (a) {\n\tb;\n\tif (c)\n\t\td\n}"),
    ("n=1;f=function{if(a){b}else if(c)d else{e};try(>{a;b;c;d})};f()", """\
        n = 1;

        f = function {
            if (a) {
                b
            } else if (c) d
            else {
                e
            };
            try(>{
                a;
                b;
                c;
                d
            })
        };

        f()"""),
    ("map(@m\n,1,2\n,3,4)", "map(@m,\n    1, 2,\n    3, 4)"),
]  # fmt: skip
ROWS = {"gsc": GSC, "pil": PIL, "pika": PIKA}
EXAMPLES = [
    pytest.param(language, code, id=f"{page.name} {title}")
    for page in sorted([ROOT / "README.md", *(ROOT / "docs").glob("*.md")])
    for language, title, code in re.findall(
        r'(?ms)^```(gsc|pil|pika) title="(.*?)"\n(.*?)^```$', page.read_text(encoding="utf-8")
    )
    if page.name != "formatter.md"
]


def formatted(language, code):
    outcome = cli("fmt", "--lang", language, "-", input=code)
    assert outcome[1:] == ("", 0)
    return outcome.stdout


@pytest.mark.parametrize(
    ("language", "messy", "tidy"), [(name, *row) for name, rows in ROWS.items() for row in rows]
)
def test_layout(language, messy, tidy):
    tidy = dedent(tidy) + "\n"
    assert formatted(language, messy) == tidy
    assert formatted(language, tidy) == tidy


@pytest.mark.parametrize(("language", "code"), EXAMPLES)
def test_the_scripts_in_the_docs_have_the_style(language, code):
    assert formatted(language, code) == code


@pytest.mark.parametrize("folder", ["gsc", "pil", "pika_strings"])
def test_the_examples_have_the_style(folder):
    assert cli("fmt", "--diff", ROOT / "corpora" / folder / "examples") == ("", "", 0)


def test_a_formatted_script_stays_one_section_of_an_alias_file():
    lines = ["[a]", *formatted("pil", "n\n:=1;{ one\nhi:there }  halt").splitlines(), "b:/quit"]
    layout = read_layout(lines, "aliases")
    assert (layout.sections["a"].stop, list(layout.aliases)) == (len(lines) - 1, ["b"])
