"""Each feature in each language, through a real server."""

import pytest
from pygls.exceptions import JsonRpcException

from scriptlangs.cli.scripts import make_driver
from scriptlangs.core.syntax.source import Source
from scriptlangs.languages import by_extension
from tests.support import cli

pytestmark = pytest.mark.asyncio(loop_scope="module")

# The cursor is on a use, in the last line that has the name.
SCRIPTS = {
    "a.gsc": ('set $total, "😀";\r\nline { print "é😀" + $to‸tal; }\r\n', "$total", 1, "$sum"),
    "a.pil": ("total := 1;\r\nwriteln('é😀', TO‸TAL);\r\n", "total", 1, "sum"),
    "a.str": ("d|t<😀\r\nw<é😀 |‸t\r\n", "t", 1, "s"),
    "a.pika": ("total = '😀';\r\nprint('é😀' # total‸);\r\n", "total", 1, "sum"),
    "a.pas": (
        "program a;\r\nvar total: real;\r\nbegin writeln('é😀', ‸Total) end.",
        "total",
        2,
        "sum",
    ),
}
RECORDS = """program a;
type point = record x, y: real; next: ^point end;
var p: point; all: array[1..2] of point;
procedure move(by: real); forward;
procedure other;
var hidden: integer;
begin hidden := 1 end;
{ Moves the point. }
procedure move;
var step: real;
begin
  step := by;
  %s
end;
var later: integer;
begin move(1) end.
"""


@pytest.mark.parametrize("name", SCRIPTS)
async def test_a_name_leads_to_its_places(editor, name):
    text, word, line, new = SCRIPTS[name]
    editor.open(name, text)
    assert await editor.diagnostics() == []
    assert await editor.definition() == (name, line, word)
    found = await editor.references()
    assert [(at, it.lower()) for _, at, it in found] == [(line, word), (line + 1, word)]
    assert await editor.references(with_definition=False) == found[1:]
    assert f"from line {line}" in await editor.hover()
    assert [each.name.lstrip("|") for each in await editor.outline()] == [word]
    assert (word, "variable", "declaration") in await editor.tokens()
    expected = editor.text(editor.uri)
    for _, _, spelling in found:
        mark = "|" * (name == "a.str")
        expected = expected.replace(mark + spelling, mark + new)
    assert await editor.rename(new) == {name: expected}


@pytest.mark.parametrize(
    ("name", "text", "word"),
    [
        ("a.gsc", 'print $up‸per("a");', "$upper"),
        ("a.gsc", "line { print @match.len‸gth; }", "@match.length"),
        ("a.gsc", "wh‸ile (0) { print (", "while"),
        ("a.pil", "writeln(Str‸Len('a'));", "strlen"),
        ("a.str", "‸w<a", "w"),
        ("a.str", "w‸|1", "|1"),
        ("a.pika", "x = upp‸er('a' +", "upper"),
        ("a.pas", "program a; begin writeln(sq‸rt(2)) end.", "sqrt"),
        ("a.pas", "uses crt; begin Clr‸Scr end.", "clrscr"),
    ],
)
async def test_hover_describes_a_built_in(editor, name, text, word):
    editor.open(name, text)
    driver = make_driver(by_extension(name), {})
    entry = driver.explain(word, driver.analyse(Source(text.replace("‸", ""))))[0]
    shown = await editor.hover()
    assert entry.signature in shown
    assert entry.summary.replace("\\", "") in shown.replace("\\", "")


async def test_hover_shows_a_declaration_with_its_comment(editor):
    editor.open(
        "a.gsc", "% Doubles.\nfunc #twice(#a,\n  #b) {\n  return 1; }\nprint #tw‸ice(1, 2);"
    )
    assert "```gsc\n% Doubles.\nfunc #twice(#a,\n  #b) {\n```" in await editor.hover()


@pytest.mark.parametrize("text", ["{ str‸len }", "writeln('str‸len');", "‸"])
async def test_hover_is_silent_outside_code(editor, text):
    editor.open("a.pil", text)
    assert await editor.hover() is None


@pytest.mark.parametrize(
    ("name", "text", "offered", "left_out"),
    [
        ("a.pas", RECORDS % "st‸", "step by p move point sqrt while", "hidden later x st"),
        ("a.pas", RECORDS % "with p do ‸", "x y step", "hidden"),
        ("a.pas", RECORDS % "p.‸", "x y next", "step sqrt"),
        ("a.pas", RECORDS % "writeln(all[1].next^.‸", "x y", "step"),
        ("a.pas", RECORDS % "if p.n‸", "next", "step"),
        ("a.pas", "uses crt; begin ‸ end.", "clrscr", "inttostr"),
        (
            "a.gsc",
            "func #f(#own) { return 1; }\nline { set $w, 1; print $‸",
            "$w $upper",
            "#own #f",
        ),
        ("a.gsc", "line { print @line.‸", "length fields", "@line"),
        ("a.pil", "$name := 'a'; n := 1; writeln(‸", "$name n strlen", ""),
        ("a.str", "d|a<1,w<is |‸", "|a |1", "w"),
        ("a.pika", "f = function { own = 1 }; g = function { args(@b); ‸", "f b print", "own"),
        ("a.pika", "p.size = 1; q.other = 2; print(p.‸", "size", "other print"),
    ],
)
async def test_completion_offers_what_is_in_scope(editor, name, text, offered, left_out):
    editor.open(name, text)
    labels = {each.lower() for each in await editor.complete()}
    assert labels >= set(offered.split())
    assert not labels & set(left_out.split())


async def test_completion_replaces_the_sigil_too(editor):
    editor.open("a.gsc", 'print "😀" + $up‸;')
    item = (await editor.complete())["$upper"]
    assert editor.edited([item.text_edit]) == 'print "😀" + $upper;'


@pytest.mark.parametrize(
    ("name", "text", "trigger"),
    [("a.pika", "x = 'a' #‸", "#"), ("a.pas", "begin end.‸", "."), ("a.pil", "{ str‸ }", None)],
)
async def test_completion_keeps_out_of_the_way(editor, name, text, trigger):
    editor.open(name, text)
    assert await editor.complete(trigger) == {}


async def test_the_outline_nests(editor):
    editor.open("a.pas", RECORDS % "")
    outline = await editor.outline()
    assert [(it.name, *(child.name for child in it.children)) for it in outline] == [
        ("point", "x", "y", "next"), ("p",), ("all",), ("other", "hidden"),
        ("move", "step"), ("later",),
    ]  # fmt: skip
    assert editor.spelling(outline[3].range).startswith("procedure other;\nvar hidden")


async def test_an_announcement_leads_to_the_body(editor):
    editor.open("a.pas", (RECORDS % "").replace("move(by", "‸move(by"))
    assert await editor.definition() == ("a.pas", 9, "move")


async def test_tokens_follow_the_dialect_and_end_with_their_lines(editor):
    editor.open("a.pp", "const n = 1; { 😀 (* *)\r\n x } begin writeln('😀', n) end.")
    assert await editor.tokens() == [
        ("const", "keyword"), ("n", "variable", "declaration", "readonly"), ("=", "operator"),
        ("1", "number"), ("{ 😀 (* *)", "comment"), (" x }", "comment"), ("begin", "keyword"),
        ("writeln", "function", "defaultLibrary"), ("'😀'", "string"),
        ("n", "variable", "readonly"), ("end", "keyword"),
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("name", "text", "new", "reason"),
    [
        ("a.pil", "writeln(str‸len('a'));", "size", "'strlen' is built in"),
        ("a.pika", "pri‸nt = 1;", "show", "'print' is built in"),
        ("a.pika", "print(else‸where);", "b", "not defined in this script"),
        ("a.pil", "{ a‸ }", "b", "nothing here"),
        ("a.pil", "‸a := 1;", "two words", "not a valid name"),
        ("a.pil", "‸a := 1;", "", "not a valid name"),
        ("a.pil", "‸a := 1;", "9lives", "would cause an error"),
        ("a.pil", "‸a := 1;", "While", "is a keyword"),
        ("a.pil", "‸a := 1;", "strlen", "is built in"),
        ("a.pil", "‸a := 1; b := 2;", "B", "is taken"),
        ("a.gsc", "set ‸$a, 1;", "#a", "must start with \\$"),
        ("a.str", "d|‸a<1", "bc", "not a valid name"),
        ("a.str", "‸1,j<1", "7", "from 0 to 4"),
        ("a.pika", "g = 1; f = function { ‸a = 2; a + g };", "g", "is taken"),
        ("a.pika", "f = function { ^a }; ‸a = 1;", "b", "only a run can tell"),
        ("a.pika", "t = 'is {a + 1}'; ‸a = 1; bake(t);", "b", "only a run can tell"),
        ("a.pas", RECORDS % "p.x := ‸step", "p", "would cause an error"),
        ("a.pas", RECORDS % "with p do x := ‸step", "y", "is taken"),
        ("a.pas", RECORDS % "‸step := 1 ) step", "pace", "an error hides"),
        ("a.pas", "{$I winsock2.inc} program a; begin writeln(AF_‸INET) end.", "b", "built in"),
    ],
)
async def test_rename_refuses(editor, name, text, new, reason):
    editor.open(name, text)
    with pytest.raises(JsonRpcException, match=reason):
        await editor.rename(new)


async def test_rename_keeps_to_its_scope_and_keeps_the_sigil(editor):
    editor.open("a.gsc", "func #f(#n) { return #‸n; }\nfunc #g(#n) { return #n; }\nprint (")
    assert await editor.rename("many") == {
        "a.gsc": "func #f(#many) { return #many; }\nfunc #g(#n) { return #n; }\nprint ("
    }


@pytest.mark.parametrize(
    ("name", "text", "old", "new"),
    [
        ("a.gsc", 'print "😀" + $uper("a");', "$uper", "$upper"),
        ("a.gsc", "line { print @line.lenght; }", "lenght", "length"),
        ("a.gsc", "line { #n++; }", "#n++", "add #n, 1"),
        ("a.pil", "if 1&&2 then halt;", "&&", " and "),
        ("a.pil", "n := 1\r\nwriteln(n);", "1", "1;"),
        ("a.pil", "/* two\r\nlines */ halt;", "/* two\r\nlines */", "{ two\r\nlines }"),
        ("a.str", "w<😀,write<Hello", "write", "w"),
        ("a.pika", "f = fucntion { print(1); 2 };", "fucntion", "function"),
        ("a.pas", "program a; begin writln('😀') end.", "writln", "writeln"),
        ("a.pas", "program a; begin if true then halt; else halt end.", "halt;", "halt"),
    ],
)
async def test_a_quick_fix_mends_the_script(editor, name, text, old, new):
    editor.open(name, text)
    (action,) = await editor.fixes()
    assert editor.applied(action.edit) == {name: text.replace(old, new)}
    editor.replace(old, new)
    assert await editor.diagnostics() == []


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.gsc", 'line{print   "😀";\nprint 2;}'),
        ("a.pil", "n:=1;\nwriteln( '😀' )"),
        ("a.pika", "x=1;\nprint( '😀' )"),
        ("a.pas", "program a;\nbegin\nwriteln( '😀' )\nend."),
    ],
)
async def test_formatting_gives_what_fmt_gives(editor, name, text):
    text = text.replace("\n", "\r\n")
    editor.open(name, text)
    filtered = cli("fmt", "--lang", by_extension(name).name, "-", input=text)
    assert editor.edited(await editor.format()) == filtered.stdout != text


async def test_formatting_leaves_alone_what_it_cannot_format(editor):
    editor.open("a.pas", "program a; begin if end.")
    assert not await editor.format()
    editor.open("a.str", "w<a")
    with pytest.raises(JsonRpcException, match="Stril"):
        await editor.format()
