"""Random programs give the same on the compiled path and on the reference stepper."""

import random
import re
from collections import Counter
from pathlib import Path

import pytest

from scriptlangs.stril.codegen import flow
from scriptlangs.stril.runtime import files
from tests.stril.reference import Stepper
from tests.support import cli, fuzz_examples

VARIABLES = ["|a", "|b", "|c", "|n", "|n", "|0", "|1", "|2", "|3", "|4", "|'"]
TEXTS = ["a", "b", "ab", "abc", "", "7", "126", "é", "|a", "|'.", r"\1", r"\a", r"\\a", "x" * 60]
APPENDED = [r"w<+\x", r"\aw<new\a", r"r\x\x", r"h<\\1\a", "w<", r"p<9\x", r"\d"]
SET_UP = r"d|a<abcab,d|b<b,d|c<3,d|n<\1,d|4<4,d|x<one,d|y<two,f|x<3,f|y<4,f|0<5,"
DIGITS = {"i": "03459", "o": "11123459", "p": "3459", "v": "0112", "j": "0112256", "f": "3459"}


def argument(pick, letter):
    if pick.random() < (0.06 if letter in "befhijoptuvz+-ns" else 0.5):
        return pick.choice(["", *VARIABLES])
    if letter in "befijoptv":
        return "<" + pick.choice(DIGITS.get(letter, "3344559"))
    if letter in "h+-":
        return pick.choice([r"<\0", r"<\0", r"<\1", r"<\2", "|n", r"<\w"])
    if letter in "uzns":
        return "<" + pick.choice(["a", "b", "n", "4"] + [r"\w", r"\a"] * (letter == "z"))
    return "<" + pick.choice(TEXTS + APPENDED * (letter == "w"))


def statement(pick):
    letter = pick.choice("++--aabccddefgghhhiijjkllmmmnooppqrrrstuvwwwwwwwz01256,,,#")
    if letter in ",#":
        return pick.choice(["", "", "", "# note", " w<x", "|a"] * 10 + ["d", "r<x", "w|A", "1x"])
    if letter.isdigit():
        return letter
    if letter in "rk":
        return letter + pick.choice(["", *VARIABLES])
    subject = pick.choice(["|x", "|y", "|z"] if letter == "f" else VARIABLES)
    return letter + subject * (letter in "+-acdfglmnqs") + argument(pick, letter)


def program(pick, longest):
    separators = [","] * 6 + ["\n", pick.choice(["\n", "\r\n", "\r"])]
    pieces = [statement(pick) + pick.choice(separators) for _ in range(pick.randint(0, longest))]
    if pieces and pick.random() < 0.5:
        pieces.insert(pick.randrange(len(pieces)), "2,")
        pieces.append(r"+|i<\w,h<\0,j<2" + pick.choice(["", "\n"]))
    return "".join(pieces).encode()


def data(pick):
    pieces = [b"ab", b"a b ", b"12", b"\n", b"\n", b"|a\\1", b"\xff\0", b"\r\n", b"y" * 126]
    return b"".join(pick.choices(pieces, k=pick.randint(0, 14)))


def outcome_of_command(stdin, trace):
    words = ["--trace"] * trace + ["--timeout", "30", "--lang", "stril", "main"]
    stdout, stderr, status = cli("run", *words, input=stdin)
    if status == 1:
        stderr, status = re.match(
            r"(?s)(.*?)(?:main|one|two):\d+:\d+: error: (\w+)", stderr
        ).groups()
    written = {path.name.encode(): path.read_bytes() for path in Path().iterdir()}
    streams = [text.encode("utf-8", "surrogateescape") for text in (stdout, stderr)]
    return status, streams[: 2 - trace], written


@pytest.mark.parametrize("mode", ["plain", "small stretches and blocks", "traced"])
def test_random_programs(mode, monkeypatch):
    if mode.startswith("small"):
        monkeypatch.setattr(flow, "_STRETCH_LENGTH", 3)
        monkeypatch.setattr(files, "_BLOCK_SIZE", 5)
    trace = mode == "traced"
    endings = Counter()
    for seed in range(fuzz_examples(200 if trace else 600)):
        pick = random.Random(f"{mode} {seed}")
        main = rb"d|i<\0," + SET_UP.encode() + b"0,1,2," + program(pick, 30)
        given = {b"main": main, b"one": program(pick, 8), b"two": data(pick)}
        stdin = data(pick)
        reference = Stepper(main, stdin, given, b"main")
        ending = reference.run(steps=600)
        endings[ending] += 1
        if ending == "unknown":
            continue
        for path in Path().iterdir():
            path.unlink()
        for name, content in given.items():
            Path(name.decode()).write_bytes(content)
        expected = ending, [reference.stdout, reference.stderr][: 2 - trace], reference.files
        assert outcome_of_command(stdin, trace) == expected, (seed, given, stdin)
    assert endings[0] > endings.total() / 4, "most programs should get somewhere"
    assert endings["parameter"] and endings["syntax"]
