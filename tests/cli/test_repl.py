"""What the REPLs share: where an entry ends, and the words that a newcomer tries."""

import os
import subprocess
from contextlib import closing

import pytest

from scriptlangs.languages import LANGUAGES
from tests.support import COMMAND, cli, row_for
from tests.terminal import Terminal

SAY = {
    "gsc": 'print "{}"',
    "pascal": "writeln('{}')",
    "pika": "print('{}')",
    "pil": "writeln('{}')",
    "stril": r"w<{}\a",
}
TRUE, FALSE = "1 < 2", "2 < 1"
_WORDY = [
    "if ? then A\nelse\nB",
    "if ? then\n\n\nA\nelse B",
    "if ? then\n  A\n\n{ a\ncomment }\nELSE\n  B",
    "if ? then\nbegin\nA\nend\nelse\nbegin\nB;\nend",
    "if ? then A\nelse if 2 < 1 then C\nelse\nB",
    "if 1 < 2 then if ? then A\nelse B\nelse\nC",
]
_BRACED = [
    "if (?) { A }\nelse { B }",
    "if (?) {\nA\n}\nelse {\nB\n}",
    "if (?)\n{\nA\n}\n\n/* a comment */\nelse\n{\nB\n}",
    "if (?) { A }\nelse if (2 < 1) { C }\nelse\n{ B }",
]
CHOICES = [
    *((language, each) for language in ("pil", "pascal") for each in _WORDY),
    *((language, each) for language in ("gsc", "pika") for each in _BRACED),
    ("pika", "if (?)\nA\nelse\nB"),
]


def fill(language, layout):
    """A capital letter that stands alone becomes a statement that prints it."""
    pieces = layout.replace("ELSE", "\0")
    said = "".join(row_for(language, SAY).format(it) if it in "ABCZ" else it for it in pieces)
    return said.replace("\0", "ELSE")


def repl(language, layout, *options):
    return cli("repl", "--lang", language, *options, input=fill(language, layout))


@pytest.mark.parametrize(("language", "layout"), CHOICES)
@pytest.mark.parametrize(("condition", "printed"), [(TRUE, "A\nZ\n"), (FALSE, "B\nZ\n")])
def test_a_piped_else_joins_its_if(language, layout, condition, printed):
    assert repl(language, layout.replace("?", condition) + "\nZ") == (printed, "", 0)


@pytest.mark.parametrize(
    ("language", "layout"),
    [
        *(
            (language, each)
            for language in ("pil", "pascal")
            for each in [
                "else\nB",
                "if 2 < 1 then A;\nelse\nbegin\nB;\nC\nend",
                "else if 1 < 2 then\nB",
                "if 1 == 2 then\nB\nelse\nC",
                "while 1 < < 2 do\nbegin\nB;\nC\nend",
                "begin\nif 1 < 2 then A;\nelse\nB;\nC\nend",
            ]
        ),
        *(
            (language, each)
            for language in ("gsc", "pika")
            for each in ["else {\nB\n}", "else\n{\nB\n}", "if (1 +* 2) {\nB\n}\nelse {\nC\n}"]
        ),
        ("pika", "if (2 < 1) A;\nelse if (1 < 2)\nB"),
        ("pascal", "procedure p(a: byte, b: byte);\nbegin\nB\nend;"),
        ("pascal", "repeat 1 +;\nB\nuntil true"),
    ],
)
def test_a_faulty_entry_takes_its_branch_with_it(language, layout):
    outcome = repl(language, layout + "\nZ")
    assert outcome.stdout == "Z\n"
    assert "error" in outcome.stderr


@pytest.mark.parametrize("language", SAY)
@pytest.mark.parametrize("end", ["\r", "\r\n"])
def test_any_line_end_ends_a_piped_entry(language, end):
    assert repl(language, end.join(["A", "B", ":quit", "C"])) == ("A\nB\n", "", 0)


def test_a_piped_else_follows_a_lone_cr():
    assert repl("pil", "if 0 then A\r\relse\rB\r:quit\rC") == ("B\n", "", 0)


def test_a_crlf_between_two_reads_is_one_line_end():
    entry = "print('[' # input('') # ']')".ljust((1 << 16) - 1)
    assert repl("pika", f"{entry}\r\nx\n").stdout == "[x]\n"


def test_a_variant_record_is_one_block():
    typed = "type r = record case boolean of true: (n: byte) end;\n1\n1 +;\n2"
    assert repl("pascal", typed).stdout == "1\n2\n"


def test_looking_for_an_else_leaves_the_input_to_the_entry():
    typed = "if (true) print('[' # input('') # ']')\n\nZ"
    assert repl("pika", typed).stdout == "[]\nZ\n"


def test_an_if_does_not_wait_for_ever_on_an_open_pipe():
    words = [*COMMAND, "repl", "--lang", "pil"]
    with subprocess.Popen(words, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as child:
        os.write(child.stdin.fileno(), b"if 1 then writeln(1)\n")
        assert child.stdout.readline() == b"1\n"
        assert child.communicate(b"else\nwriteln(2)\n3\n")[0] == b"3\n"


@pytest.mark.parametrize(
    ("language", "dialogue"),
    [
        (
            "pil",
            {
                b"if 0 then\rn := 1\relse\rn := 20\rn * 111\r": b"2220",
                b"if 1 then n := 30\relse\rn := 1\r": b"its branch was not run",
                b"n * 111\r": b"3330",
            },
        ),
        ("gsc", {b"if (0) {\r}\relse { print 20 * 111 }\r": b"2220"}),
        ("stril", {b"a|a<hi,w|a\r": b"skips the next statement", b"|a\r": b'|a = "hi"'}),
    ],
)
def test_at_a_terminal(language, dialogue, tmp_path):
    settings = {"TERM": "xterm", "XDG_STATE_HOME": str(tmp_path), "PROMPT_TOOLKIT_NO_CPR": "1"}
    with closing(Terminal()) as terminal:
        streams = dict.fromkeys(("stdin", "stdout", "stderr"), terminal.theirs)
        terminal.process = subprocess.Popen(
            [*COMMAND, "repl", "--lang", language], env={**os.environ, **settings}, **streams
        )
        for typed, shown in {**dialogue, b"exit\r": b"\n"}.items():
            terminal.expect(f"{language}>".encode())
            terminal.type(typed)
            terminal.expect(shown)
        assert terminal.finish() == 0


@pytest.mark.parametrize("language", ["pil", "pika"])
def test_load_takes_a_path_as_a_shell_would(language, tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    (tmp_path / "my script").write_text(fill(language, "A"))
    assert repl(language, ':load "~/my script"') == ("A\n", "", 0)


@pytest.mark.parametrize("language", [each.name for each in LANGUAGES])
@pytest.mark.parametrize("word", ["exit", "quit", " exit();", ":exit"])
def test_plain_exit(language, word):
    assert repl(language, f"A\n{word}\nB") == ("A\n", "", 0)


@pytest.mark.parametrize("dialect", ["iso", "turbo"])
def test_plain_exit_in_a_dialect(dialect):
    assert repl("pascal", "Exit\nB", "--dialect", dialect) == ("", "", 0)


@pytest.mark.parametrize(
    ("language", "topic"),
    [("gsc", "print"), ("pascal", "sqr"), ("pika", "chop"), ("pil", "$me"), ("stril", "w")],
)
def test_plain_help(language, topic):
    expected = repl(language, f":help\n:help {topic}\n:help {topic}")
    assert ":quit" in expected.stdout
    assert repl(language, f"help\nhelp {topic}\nhelp('{topic}')") == (expected.stdout, "", 0)


@pytest.mark.parametrize(
    ("language", "typed", "printed"),
    [
        ("pil", "exit := 1; help := 2\nexit\nhelp", "1\n2\n"),
        ("pil", "n := 1 +\nquit\nn", "1\n"),
        ("pika", "help = function { 7 }; quit = 2\nhelp()\nquit", "2\n7\n2\n"),
        ("pascal", "procedure exit; begin A end;\nconst help = 3;\nexit\nhelp", "A\n3\n"),
        ("pascal", "begin\nexit;\nA\nend", ""),
    ],
)
def test_a_name_of_the_script_wins(language, typed, printed):
    assert repl(language, typed + "\nZ") == (printed + "Z\n", "", 0)
