"""Input as people save it, and as pipes deliver it."""

import codecs
import io
import random

import pytest

from scriptlangs import RunError, gsc
from tests.support import cli

BRACKET = gsc.compile('/^.*$/ line { set @match, @line.line + "[" + @match + "]"; }')


class Trickle(io.RawIOBase):
    def __init__(self, data):
        self.data = io.BytesIO(data)

    def read(self, size):
        return self.data.read(1)


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        (b"", ""),
        (codecs.BOM_UTF8, ""),
        (b"\n", "1[]\n"),
        ("\ufeffé\n\ufeff".encode(), "1[é]\n2[\ufeff]"),
        ("\ufeffé\r\n𝔘".encode("utf-16-le"), "1[é]\r\n2[𝔘]"),
        ("\ufeffé\n".encode("utf-16-be"), "1[é]\n"),
        ("\ufeffé\n".encode("utf-32-le"), "1[é]\n"),
        (b"a\r\nb\nc\r\n", "1[a]\r\n2[b]\n3[c]\r\n"),
        (b"a\r\r\n", "1[a\r]\r\n"),
        (b"a\rb\r\rc", "1[a]\r2[b]\r3[]\r4[c]"),
        (b"50%\r99%\n", "1[50%\r99%]\n"),
        ("a\fb\x1c\x85\u2028\0\n".encode(), "1[a\fb\x1c\x85\u2028\0]\n"),
    ],
)
def test_whole_and_a_byte_at_a_time(data, expected):
    assert BRACKET.run(data) == (expected, "", 0)
    assert BRACKET.run(stdin=Trickle(data)) == (expected, "", 0)


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_many_blocks(ending, encoding):
    numbers = range(1, 150_001)
    text = "".join(f"é{n}{ending}" for n in numbers)
    expected = "".join(f"{n}[é{n}]{ending}" for n in numbers)
    assert BRACKET.run(text.encode(encoding)).stdout == expected


def test_a_new_line_gets_the_line_end_and_a_printed_one_a_newline():
    script = '/,/ line { print "split"; set @match, "\\n"; }'
    assert gsc.run(script, b"a,b\r\n").stdout == "split\na\r\nb\r\n"


def test_invalid_bytes_pass_through_with_one_warning():
    data, output = (b"caf\xe9 cat\n" + b"cat\n" * 50_000) * 3, io.BytesIO()
    result = gsc.run('/cat/ global { set @match, "dog"; }', data, stdout=output)
    assert output.getvalue() == data.replace(b"cat", b"dog")
    assert result.stderr.count("--encoding") == 1


def test_utf16_without_a_mark_is_named():
    data = "hello\n".encode("utf-16-le")
    assert "--encoding utf-16-le" in BRACKET.run(data).stderr
    assert BRACKET.run(data, encoding="utf-16") == ("1[hello]\n", "", 0)


def test_damaged_utf16_is_an_error():
    with pytest.raises(RunError, match="'<stdin>' is not valid UTF-16-LE: truncated data"):
        BRACKET.run(b"\xff\xfea\0b")


@pytest.mark.parametrize("name", ["klingon", "base64", "rot13", "idna", "undefined", "a\0"])
def test_an_unknown_encoding_is_wrong_usage(name):
    outcome = cli("run", "--lang", "gsc", "--encoding", name, "-e", "// line { }")
    assert outcome.status == 2
    assert "unknown encoding" in outcome.stderr


def test_files_are_read_in_turn_and_numbered_apart(tmp_path):
    (tmp_path / "a").write_text("one\ntwo\n")
    script = '// line { print @line.line + " " + @line; }'
    outcome = cli("run", "-n", "-l", "gsc", "-e", script, tmp_path / "a", "-", input="three\n")
    assert outcome == ("1 one\n2 two\n1 three\n", "", 0)


@pytest.mark.parametrize(("name", "reason"), [("no", "no such file"), (".", "is a directory")])
def test_a_file_that_cannot_be_read(name, reason, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a").write_text("one\n")
    outcome = cli("run", "-l", "gsc", "-e", "// line { }", "a", name)
    assert (outcome.stdout, outcome.status) == ("one\n", 1)
    assert f"error: cannot read '{name}': {reason}" in outcome.stderr


def test_invalid_bytes_are_those_that_python_finds():
    pick = random.Random(1)
    valid = [each.encode() for each in "aaéя李\U0001f600\u0800\ud7ff\U00010000\U0010ffff"] + [
        b"a" * 70
    ]
    others = [
        b"\x80",
        b"\xc0\x80",
        b"\xc3",
        b"\xe0\x9f\x80",
        b"\xed\xa0\x80",
        b"\xe6\x9d",
        b"\xf0\x8f\x80\x80",
        b"\xf4\x90\x80\x80",
        b"\xf5\x80\x80\x80",
        b"\xf0\x9f\x98",
        b"\xff",
    ]
    weights = [30] * len(valid) + [1] * len(others)
    lines = [
        b"".join(pick.choices(valid + others, weights, k=pick.randrange(40))) for _ in range(3000)
    ]
    result = gsc.run("line { print #length(@line.text) }", b"\n".join(lines) + b"\n", quiet=True)
    assert result.stdout.split() == [
        str(len(each.decode(errors="surrogateescape"))) for each in lines
    ]


def test_every_character_in_either_case():
    text = "".join(chr(code) + "\n" * (code % 50 == 0) for code in range(0x80, 0x3000)) + "\n"
    result = gsc.run("line { print $upper(@line) + $lower(@line) }", text, quiet=True)
    assert result.stdout == "".join(
        f"{each}\n".upper() + f"{each}\n".lower() for each in text.split("\n")[:-1]
    )
