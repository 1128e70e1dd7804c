"""The REPL, `show` and the highlighter."""

import re

import pytest
from pygments.token import Error

from scriptlangs.pil.highlighting import Highlighter
from tests.support import ROOT, cli


@pytest.mark.parametrize(
    ("typed", "printed"),
    [
        ("2 ^ 10\n'a' + 'b';\nstrlen('abc')\n$me", "1024\nab\n3\nguest\n"),
        ("x := 2147483647\nx + 1\nx = 1", "-2147483648\n0\n"),
        ("$s := 'a b'\nstrtoken($s)\n$s", "a\nb\n"),
        ("for i := 1 to 2 do\nbegin\nwriteln(i);\nend", "1\n2\n"),
        ("if 0 then writeln(1) else\nwriteln(2)", "2\n"),
        ("if 1 then\n  writeln(1)\nelse if 1 then\n  writeln(2)\nelse\n  writeln(3)\n4", "1\n4\n"),
        ("if 1 then\n  writeln(1)\n\n2\nif 1 then\n  writeln(3);\n4", "1\n2\n3\n4\n"),
        ("x := typo\n:vars", "x := 0\n"),
        ("1 +\n2\n{ a\ncomment }", "3\n"),
        ("x := 1; halt; x := 2\nx", "1\n"),
        (":args a  b c\n*1\n$2", "a  b c\nb\n"),
        ("x := 1; $s := 'it''s'\n:vars\n:reset\nx", "$s := 'it''s'\nx := 1\n0\n"),
    ],
)
def test_repl(typed, printed):
    assert cli("repl", "--lang", "pil", input=typed) == (printed, "", 0)


def test_the_repl_keeps_its_variables_after_errors():
    outcome = cli("repl", "--lang", "pil", input="x := 5; x := 1 / 0\nx + 'a'\n1 2\nx")
    assert outcome.stdout == "5\n"
    assert [line for line in outcome.stderr.splitlines() if "error" in line] == [
        "<repl>:1:16: error: division by zero",
        "<repl>:1:1: error: type mismatch: cannot add a number and a string",
        "<repl>:1:3: error: expected ';', found '2'",
    ]


def test_the_repl_loads_a_script(tmp_path):
    (path := tmp_path / "x.pil").write_text("x := 6")
    assert cli("repl", "--lang", "pil", input=f":load {path}\nx * 7").stdout == "42\n"


@pytest.mark.parametrize(
    ("stage", "part"),
    [
        ("--tokens", "1:3      ASSIGN"),
        ("--tree", "Binary operator='+'"),
        ("--python", "n_x = 1 + 2"),
    ],
)
def test_show(stage, part):
    assert part in cli("show", stage, "--lang", "pil", "-e", "x := 1 + 2").stdout


def test_the_highlighter_knows_every_token_of_the_examples():
    for path in (ROOT / "corpora/pil/examples").glob("*.pil"):
        assert Error not in dict(Highlighter().get_tokens(path.read_text("utf-8")))


@pytest.mark.parametrize(
    ("code", "unset"),
    [
        ("if true then writeln(false)", ["true", "false"]),
        ("var n, $s, unused; writeln(n, $s)", ["n", "$s"]),
        ("writeln(strtoken($a)); strdel($b, 1, 1)", ["$a", "$b"]),
        ("writeln($snick)", ["$snick"]),
        ("var n; n := n + 1; $a := *1; writeln(strtoken($a), n)", []),
        ("strins('a', $a, 1); n := fileread('', 1, $b); writeln($a, $b)", []),
    ],
)
def test_a_run_warns_of_what_is_read_and_never_set(code, unset):
    outcome = cli("run", "--lang", "pil", "-e", code)
    assert re.findall("warning: '(.*)' is never given a value", outcome.stderr) == unset
    assert (outcome.status, "did you mean" in outcome.stderr) == (0, False)


def test_the_repl_warns_of_true_and_of_a_loaded_script(tmp_path):
    (path := tmp_path / "x.pil").write_text("writeln(known, typo)")
    typed = f"known := true\nlater\ntrue := 1\ntrue\n:load {path}"
    errors = cli("repl", "--lang", "pil", input=typed).stderr
    assert re.findall("warning: '(.*)' is never given a value", errors) == ["true", "typo"]
