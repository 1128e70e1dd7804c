"""`check`, `show`, `--trace`, the REPL, the highlighter and the library."""

import ast
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from pygments.token import Comment, Error, Keyword, Name, String

from scriptlangs import CompileError, stril
from scriptlangs.stril.codegen import flow
from scriptlangs.stril.commands import COMMANDS
from scriptlangs.stril.highlighting import Highlighter
from tests.support import ROOT, cli

EXAMPLES = sorted((ROOT / "corpora/stril/examples").rglob("*.str"))


def tool(command, code, *words, input=""):
    return cli(command, *words, "--lang", "stril", "-e", code, input=input)


def repl(*lines):
    return cli("repl", "--lang", "stril", input="\n".join(lines))


def test_check_reports_every_malformed_statement_and_runs_nothing():
    outcome = tool("check", "w<ran,d<x\nj<x,e<9\nw|A")
    assert (outcome.stdout, outcome.status) == ("", 2)
    assert [line for line in outcome.stderr.splitlines() if line[0] != " "] == [
        "<code>:1:7: error: syntax error in 'd' (define): the first argument must be a variable",
        "<code>:2:1: error: parameter error in 'j' (jump): "
        '"x" is not a jump point or bookmark (0 to 9)',
        "<code>:3:1: error: syntax error in 'w' (write): \"|A\" is not a variable",
    ]


@pytest.mark.parametrize(
    "code", ["some words", "r,e<9\nsome words", "h<\\1\n\nsome words", "h|a\n\n\nsome words"]
)
def test_words_that_can_be_reached_are_an_error(code):
    assert tool("check", code).status == 2


@pytest.mark.parametrize(
    ("code", "column", "message"),
    [
        ("  w<x", 3, "indented"),
        ("w<x, r", 6, "indented"),
        ("\tj<1", 2, "indented"),
        ("a|a<x,a|a<y", 1, "skips the next statement, 'a|a<y'"),
        (r"d|a<x,+|a<\1,w|a", 7, "skips"),
        (r"1,+|a<\1,j<1", 3, "skips"),
        ("r|a,w<|a", 1, "skips"),
        ("r,w", 1, "skips"),
        ("m|a<x,w|1", 1, "skips"),
        ("q|n|a,n|m|n", 1, "skips"),
        ("s|a<65,s|b<66", 1, "skips"),
        ("m|a<x\nw<next line", 1, "skips"),
        ("r,1", 1, "skips"),
        ("r,j<2,w<a,e<9,2,w<b", 3, "jump point 2 is not set yet"),
        ("r,j<0\nw<a\n0", 3, "jump point 0 is not set yet"),
        ("h<0", 1, "reads the digit 0 as the number 48"),
        ("w<x,y<2", 5, r"the number 2 is written \2"),
        ("d|a<x \n", 6, "white space at the end of the line"),
    ],
)
def test_warnings(code, column, message):
    outcome = tool("check", code)
    assert outcome.status == 0
    assert outcome.stderr.startswith(f"<code>:1:{column}: warning: ")
    assert message in outcome.stderr


@pytest.mark.parametrize(
    "code",
    [
        "r,h<\\0,w",
        "a|a<x,,w|a",
        "a|a<x,Comment,w|a",
        "m|a<x,w<not found",
        "r,e<9",
        "r,e<9,j<0",
        "1,r,h<\\0,j<1\n1,r,e<9,j<1",
        "q|n|a,d|n<\\0",
        "r|a,e<9,q|n|a,,g|3|n,e<9",
        "s|n|a,w<not a number",
        "h<\\0,a comment, in words,and more\nw<x",
        "e<9\nwords after the exit",
        "1,r,e<9,j<1\nwords after the loop",
        "# Steps 1, 2, and then a third",
        *(pytest.param(path.read_text(), id=path.name) for path in EXAMPLES),
    ],
)
def test_no_warning(code):
    assert tool("check", code) == ("", "", 0)


def test_explain():
    code = "1,r|a,h<\\0,# Note\n\nw<|a!,,d<x,j|n"
    assert tool("show", code).stdout.splitlines() == [
        "1:1     1       Set jump point 1 here.",
        "1:3     r|a     Read a line or zone into |a, and the byte count into |3; "
        "skip the next statement if there was any input.",
        "1:7     h<\\0    Hurdle the rest of this line.",
        "1:12    # Note  A comment.",
        '3:1     w<|a!   Write |a, "!".',
        "3:7             Do nothing.",
        "3:8     d<x     A syntax error if it runs: the first argument must be a variable.",
        "3:12    j|n     Jump to the jump point or bookmark named in |n.",
    ]
    assert tool("show", code, "--explain") == tool("show", code)
    assert tool("show", code, "--explain", "--tree").status == 2


def test_every_command_has_an_explanation_of_its_own():
    code = ",".join(letter + "|a" * (each.form == "pair") for letter, each in COMMANDS.items())
    meanings = {line[13:] for line in tool("show", code).stdout.splitlines()}
    assert len(meanings) == 38
    assert not [each for each in meanings if "error" in each or "{" in each]


def test_the_stages():
    tokens = tool("show", "d|a<x", "--tokens").stdout.splitlines()
    assert [line.split()[1] for line in tokens] == ["COMMAND", "VARIABLE", "TEXT", "END"]
    assert [line.strip() for line in tool("show", "d|a<x", "--tree").stdout.splitlines()] == [
        "Script",
        "statements:",
        "- Command letter='d'",
        "subject: Variable name='a'",
        "argument: Text value=b'x'",
    ]
    python = tool("show", "d|a<x," * 150, "--python").stdout
    assert (len(ast.parse(python).body), python.count("v[10] = b'x'")) == (2, 150)


def test_trace():
    outcome = tool(
        "run", "r|a,e<9,w<|a\\a,u<b\nm|a<z,h<\\0,w<no\nd|a<,j<x", "--trace", input="hi\n"
    )
    assert (outcome.stdout, outcome.status) == ("hi\n", 1)
    assert [" ".join(line.split()) for line in outcome.stderr.splitlines()[:8]] == [
        '<code>:1:1 r|a |3 = "\\3" (3); |a = "hi"; skipped e<9',
        '<code>:1:9 w<|a\\a wrote "hi\\a"',
        "<code>:1:16 u<b current = |b",
        "<code>:2:1 m|a<z failed",
        "<code>:2:7 h<\\0 skipped to <code>:3:1",
        '<code>:3:1 d|a< |a = ""',
        "<code>:3:6 j<x",
        "<code>:3:6: error: parameter error in 'j' (jump), slot 9: "
        '"x" is not a jump point or bookmark (0 to 9)',
    ]


def test_trace_follows_the_program_into_another_file():
    Path("other").write_text("w<x")
    lines = tool("run", "d|f<other,f|f<3,p<3", "--trace").stderr.splitlines()
    assert [" ".join(line.split()) for line in lines[1:]] == [
        "<code>:1:11 f|f<3 slot 3 = 'other'",
        "<code>:1:17 p<3 went to other:1:1",
        'other:1:1 w<x wrote "x"',
    ]


def test_the_repl_keeps_its_state_after_errors_and_exits():
    outcome = repl("d|a<one,u<a,d|f<data,f|f<3", "j<x", "e<9", r"d|n<\2", r"w<|'\a", ":vars")
    assert outcome.stdout.splitlines() == [
        "one",
        '|a = "one"',
        '|f = "data"',
        '|n = "\\2" (2)',
        "current = |a",
        "verity = 1",
        'zone = "\\a"',
        "input = slot 0",
        "output = slot 1",
        "slot 3 = 'data'",
    ]
    assert "parameter error" in outcome.stderr


def test_a_repl_entry_lasts_until_its_loop_is_closed():
    assert repl(r"d|n<\2,1", "w<x", r"-|n<\1,e<9,j<1", "w<.").stdout == "xxx."


def test_a_repl_entry_reads_the_next_line():
    assert repl("r|a", "data", "w<[|a]").stdout == "[data]"


def test_repl_commands():
    outcome = repl(":explain e<9", ":trace", "d|a<xy", ":trace", ":reset", "w<[|a]")
    assert outcome.stdout == "1:1     e<9  Exit.\nthe trace is on\nthe trace is off\n[]"
    assert outcome.stderr.split() == ["<repl>:1:1", "d|a<xy", "|a", "=", '"xy"']


def test_an_executable_script():
    Path("greet.str").write_text("#!/usr/bin/env -S scriptlangs run\nw<hello |1")
    os.chmod("greet.str", 0o755)
    path = os.path.dirname(sys.executable) + os.pathsep + os.environ["PATH"]
    printed = subprocess.check_output(["./greet.str", "--you"], env={**os.environ, "PATH": path})
    assert printed == b"hello --you"


def test_highlighting():
    tokens = set(Highlighter().get_tokens("Note,w<|a\\a,d|b<|c,rx"))
    assert {
        (Comment.Single, "Note"),
        (Keyword, "w"),
        (String.Interpol, "|a"),
        (String.Escape, "\\a"),
        (Name.Variable, "|b"),
        (String, "c"),
        (Error, "x"),
    } <= tokens


def test_compile_accepts_a_malformed_statement_and_warns():
    program = stril.compile("w<ok,e<9,d<x", filename="x.str")
    assert [(each.severity, each.place) for each in program.warnings] == [("warning", "x.str:1:10")]
    assert program.run().stdout == "ok"
    with pytest.raises(CompileError, match="binary"):
        stril.compile(bytes(range(256)))


def test_a_stretch_is_compiled_when_first_reached_and_only_then(monkeypatch):
    starts = []
    compile_stretch = flow.compile_stretch
    monkeypatch.setattr(
        flow, "compile_stretch", lambda script, at: starts.append(at) or compile_stretch(script, at)
    )
    program = stril.compile("1,r,e<9,o<1,w,j<1," + "w<never," * 500)
    assert [program.run("a\nb\n").stdout for _ in range(2)] == ["ab", "ab"]
    assert starts == [0]


def test_one_program_in_eight_threads():
    program = stril.compile("o<9,w<w<|1,o<1,1,r,h<\\0,w<|1|',j<1\n")

    def run(number):
        return program.run("x\n" * 2000, args=[str(number)]).stdout

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(run, range(32))) == [f"{n}x" * 2000 + str(n) for n in range(32)]
