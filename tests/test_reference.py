"""The descriptions of keywords and built-ins: that they are complete, and where they are shown."""

import os
import re
import subprocess
import sys

import pytest

from scriptlangs import languages
from scriptlangs.cli.scripts import make_driver
from scriptlangs.core.syntax.source import Source
from scriptlangs.gsc import builtins as gsc
from scriptlangs.gsc.syntax.lexer import KEYWORDS as GSC_KEYWORDS
from scriptlangs.pascal.checker.entries import Entries
from scriptlangs.pascal.dialect import IRIE
from scriptlangs.pascal.model import turbo, units
from scriptlangs.pascal.syntax import lexer as pascal_lexer
from scriptlangs.pascal.syntax import turbo_tokens
from scriptlangs.pika_strings import builtins as pika
from scriptlangs.pika_strings import extras as pika_extras
from scriptlangs.pika_strings.syntax import lexer as pika_lexer
from scriptlangs.pil import signatures as pil
from scriptlangs.stril import commands as stril
from scriptlangs.stril.reference import FAILURES
from tests import reference_tables
from tests.support import ACCEPTING, COMMAND, ROOT, cli
from tests.terminal import Terminal

TABLES = reference_tables.tables()
DIALECTS = ("irie", "iso", "turbo")


def driver(language, **options):
    return make_driver(languages.by_name(language), {"sandbox": False, **options})


def described(language, **options):
    return {each.name for each in driver(language, **options).reference()}


def help_on(language, *names, options=()):
    return cli("repl", "--lang", language, *options, input="".join(f":help {it}\n" for it in names))


PREDEFINED = {
    "gsc": {
        *GSC_KEYWORDS,
        *gsc.BUILT_INS,
        *gsc.ATTRIBUTES,
        *(f"{owner}.{name}" for owner, names in gsc.ATTRIBUTES.items() for name in names),
    },
    "pil": {*pil.KEYWORDS, *pil.WORD_OPERATORS, *pil.SYSTEM_VARIABLES, *pil.BUILTINS, "$1", "*1"},
    "stril": {*stril.COMMANDS, *(f"|{name}" for name in "01234'")},
    "pika": {
        *pika_lexer.KEYWORDS,
        *pika_lexer.CONSTANTS,
        *pika.GLOBALS,
        *pika_extras.FILES,
        "$1",
        "$n",
        "$callee",
    },
}


@pytest.mark.parametrize("language", PREDEFINED)
def test_exactly_the_predefined_names_are_described(language):
    assert described(language) == PREDEFINED[language]


def test_exactly_the_control_commands_of_stril_say_when_they_fail():
    assert set(FAILURES) == set(stril.CONTROL)


@pytest.mark.parametrize("dialect", DIALECTS)
def test_exactly_the_names_that_the_checker_of_pascal_knows_are_described(dialect):
    scopes = Entries(IRIE.named(dialect)).scopes
    known = {key for scope in scopes for key in scope.symbols}
    if dialect == "turbo":
        known -= {"system"}  # a unit
        known |= {"result", "formatsettings", "defaultformatsettings"}
        known |= {name.lower() for name in turbo.exception_classes()}
        known |= {name for unit in units.NAMES for name in units.rows_of(unit)[0]}
    names = {
        re.sub(r".*\.", "helper_", each.name.lower()) if dialect == "turbo" else each.name
        for each in driver("pascal", dialect=dialect).reference()
        if each.kind != "keyword"
    }
    assert names == known


@pytest.mark.parametrize(
    ("dialect", "words"),
    [
        ("iso", set()),
        ("irie", {*pascal_lexer.IRIE_WORDS, "list", "external"}),
        (
            "turbo",
            {
                *pascal_lexer.IRIE_WORDS,
                *pascal_lexer.MODIFIERS,
                *turbo_tokens._WORDS,
                *turbo_tokens._UNIT_WORDS,
                *turbo_tokens._EXCEPTION_WORDS,
                *("on", "class", "is", "as", "out"),
            }
            - {"and_then", "or_else"},
        ),
    ],
)
def test_exactly_the_keywords_of_pascal_are_described(dialect, words):
    entries = driver("pascal", dialect=dialect).reference()
    keywords = {each.name for each in entries if each.kind == "keyword"}
    assert keywords == {*pascal_lexer.STANDARD_WORDS, "forward", *words}


@pytest.mark.parametrize(
    ("language", "dialect"),
    [*((each, None) for each in PREDEFINED), *(("pascal", each) for each in DIALECTS)],
)
def test_a_summary_is_a_line_that_stands_alone(language, dialect):
    for each in driver(language, dialect=dialect).reference():
        assert each.signature, each
        assert each.summary.endswith("."), each
        assert each.summary.count("`") % 2 == 0, each
        assert not re.search(r"\n|\]\(|^The same( for| with|[,.])|Undoes that", each.summary), each


@pytest.mark.parametrize("name", TABLES)
def test_the_tables_of_a_page_are_current(name):
    path = ROOT / "docs" / name
    page = path.read_text("utf-8")
    assert sorted(each[1] for each in reference_tables.PLACE.findall(page)) == sorted(TABLES[name])
    current = reference_tables.filled(page, TABLES[name])
    if ACCEPTING:
        path.write_text(page := current, "utf-8")
    assert page == current, "run `make accept`"


@pytest.mark.parametrize(
    ("program", "has", "lacks"),
    [
        ("program p; begin end.", "copyword", "setlength"),
        ("uses Math; begin end.", "floor", "format"),
        ("uses sysutils; begin writeln(", "ECONVERTERROR", "floor"),
        ("uses wincrt; begin end.", "clreol", "copyword"),
        ("unit u; interface uses dos; implementation uses math; end.", "doserror", "clreol"),
        ("unit u; interface uses dos; implementation uses math; end.", "floor", "clreol"),
    ],
)
def test_a_pascal_program_gets_the_names_of_its_dialect_and_units(program, has, lacks):
    pascal = driver("pascal")
    analysis = pascal.analyse(Source(program))
    assert pascal.explain(has, analysis)
    assert not pascal.explain(lacks, analysis)


@pytest.mark.parametrize(
    ("language", "options", "name", "signatures"),
    [
        ("gsc", [], "#min", ["#min(a, b, ...)"]),
        ("gsc", [], "setchar", ["setchar TARGET, INDEX, CHARACTER;"]),
        ("gsc", [], "@line.last", ["@line.last"]),
        ("gsc", [], ".end", ["@line.end", "@match.end", "@field[n].end"]),
        ("gsc", [], "end", ["end { }", "end file { }"]),
        ("pil", [], "StrDel", ["strdel(var $text, index, len)"]),
        ("pil", [], "$ME", ["$me"]),
        ("pil", [], "*12", ["*1, *2, ..."]),
        ("pika", [], "$0", ["$0, $1, ..."]),
        ("stril", [], "+", ["+AB"]),
        ("stril", [], "verity", ["vB"]),
        ("pika", [], "trunc()", ["trunc(x, [decimals])"]),
        ("pika", [], "load", ["load(path)"]),
        ("pika", [], ":load", [":load FILE"]),
        ("pika", [], "reset", [":reset"]),
        ("pascal", [], "Sqrt", ["function sqrt(x: real): real"]),
        ("pascal", [], "movenext", ["procedure recordset.movenext"]),
        ("pascal", ["--dialect", "turbo"], "Red", ["const red = 4"]),
        ("pascal", ["--dialect", "turbo"], "pathseparator", ["const pathseparator = ':'"]),
        (
            "pascal",
            ["--dialect", "turbo"],
            "contains",
            ["function (s: string).contains(const part: string): boolean"],
        ),
    ],
)
def test_help_shows_each_signature_above_its_summary(language, options, name, signatures):
    stdout, stderr, _ = help_on(language, name, options=options)
    lines = stdout.splitlines()
    assert ([each for each in lines if each[0] != " "], stderr) == (signatures, "")
    assert re.fullmatch(r"    \S.*\.", lines[-1])


def test_help_names_the_unit_that_a_program_has_to_use():
    shown = help_on("pascal", "hypot", options=["--dialect", "turbo"]).stdout
    assert shown.endswith("From `math`.\n")


@pytest.mark.parametrize(
    ("language", "options", "name", "meant"),
    [
        ("gsc", [], "substr", "$substr"),
        ("gsc", [], "PRINT", "print"),
        ("pil", [], "strcpy", "strcopy"),
        ("stril", [], "W", "w"),
        ("pika", [], "pushback", "pushBack"),
        ("pascal", [], "wirteln", "writeln"),
        ("pascal", ["--case-sensitive"], "Writeln", "writeln"),
    ],
)
def test_help_suggests_the_name_that_was_meant(language, options, name, meant):
    stdout, stderr, status = help_on(language, name, meant, options=options)
    assert f"'{name}' is no keyword or built-in\n  hint: did you mean '{meant}'?" in stderr
    assert meant in stdout
    assert status == 0


@pytest.mark.parametrize(
    ("language", "typed", "summary"),
    [
        ("pil", b"nick\t", b"The number of members of the channel."),
        ("pascal", b"SQ\t", b"The square root"),
        ("stril", b":help |\t", b"The number of bytes that r last read."),
    ],
)
def test_the_menu_of_completions_shows_summaries(language, typed, summary, tmp_path):
    terminal = Terminal()
    streams = dict.fromkeys(("stdin", "stdout", "stderr"), terminal.theirs)
    settings = {"TERM": "xterm", "XDG_STATE_HOME": str(tmp_path), "PROMPT_TOOLKIT_NO_CPR": "1"}
    terminal.process = subprocess.Popen(
        [*COMMAND, "repl", "--lang", language], env={**os.environ, **settings}, **streams
    )
    try:
        terminal.expect(f"{language}>".encode())
        terminal.type(typed)
        terminal.expect(summary)
        terminal.type(b"\x03\x04")
        assert terminal.finish() == 0
    finally:
        terminal.close()


@pytest.mark.parametrize(
    ("language", "code"),
    [
        ("gsc", "print #abs(1)"),
        ("pil", "writeln(strlen('a'))"),
        ("stril", "w<1"),
        ("pika", "print(abs(1))"),
        ("pascal", "uses math; begin write(sign(1)) end."),
    ],
)
def test_a_run_imports_no_description(language, code):
    words = [sys.executable, "-v", *COMMAND[1:], "run", "--lang", language, "-e", code]
    done = subprocess.run(words, stdin=subprocess.DEVNULL, capture_output=True, text=True)
    imported = re.findall(r"^import '(scriptlangs\..*)'", done.stderr, re.MULTILINE)
    assert done.stdout.strip() == "1"
    assert "scriptlangs.core.run.driver" in imported
    assert [name for name in imported if "reference" in name.split(".")] == []
