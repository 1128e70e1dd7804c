"""A command that `x` starts shares the standard input with the script."""

import gzip
import io
import os
import subprocess
import threading
from contextlib import suppress

import pytest

from scriptlangs import RunError, stril
from tests.support import COMMAND, cli, spawn

FIRST = r"r|a,,w<[|a]\a,"
REST = r",1,r|a,e<9,w<(|a)\a,j<1"
MANY = "".join(f"line {number}\n" for number in range(40_000))


def fed_pipe(text):
    outlet, inlet = os.pipe()

    def feed():
        with suppress(BrokenPipeError), open(inlet, "wb") as file:
            file.write(text.encode())

    threading.Thread(target=feed, daemon=True).start()
    return outlet


def saved(text, opener=open):
    with opener("input", "wb") as file:
        file.write(text.encode())
    return "input"


STREAMS = {
    "memory": lambda text: io.BytesIO(text.encode()),
    "file": lambda text: open(saved(text), "rb"),  # noqa: SIM115
    "raw file": lambda text: io.FileIO(saved(text)),
    "pipe": lambda text: open(fed_pipe(text), "rb"),  # noqa: SIM115
    "raw pipe": lambda text: io.FileIO(fed_pipe(text)),
    "gzip": lambda text: gzip.open(saved(text, gzip.open)),  # noqa: SIM115
}


@pytest.mark.parametrize("kind", STREAMS)
@pytest.mark.parametrize(
    ("code", "text", "printed"),
    [
        ("x<cat", "a\nb", "a\nb"),
        (FIRST + "x<cat" + REST, "a\nb\nc", "[a]\nb\nc"),
        (FIRST + "x<cat", "a\n", "[a]\n"),
        ("k,x<cat", "ab\nc\n", "b\nc\n"),
        ("z<:,r,,x<cat", "a:b:c\n", "b:c\n"),
        (FIRST + "x<true" + REST, "a\nb\nc", "[a]\n(b)\n(c)\n"),
        (r"1,r|a,e<9,w<|a=,x<read b; echo $b,j<1", "a\n1\nb\n2\n", "a=1\nb=2\n"),
        ("p<0", "x<read b; echo $b\ndata\nw<end\n", "data\nend"),
        (FIRST + "x<cat", "a\n" + MANY, "[a]\n" + MANY),
        (FIRST + r"x<true,x<read b,1,r,e<9,w<|'\a,j<1", "a\nb\n" + MANY, "[a]\n" + MANY),
    ],
    ids=range(10),
)
def test_the_script_and_the_command_take_turns(kind, code, text, printed):
    with STREAMS[kind](text) as stream:
        assert stril.run(code, stdin=stream, timeout=60).stdout == printed


@pytest.mark.parametrize("kind", STREAMS)
def test_what_the_caller_has_buffered_is_input_too(kind):
    with STREAMS[kind]("heading\na\nb\n") as stream:
        stream.readline()
        assert stril.run("x<cat", stdin=stream).stdout == "a\nb\n"


def test_a_command_can_step_back_in_text():
    assert stril.run(FIRST + "x<head -n 1" + REST, "a\nb\nc\n").stdout == "[a]\nb\n(c)\n"


def test_an_open_pipe_does_not_hold_the_script_up_or_lose_what_comes_later():
    words = [*COMMAND, "run", "--timeout", "60", "-l", "stril", "-e"]
    code = FIRST + "x<echo idle,x<read b; read c; echo $b$c" + REST
    with subprocess.Popen([*words, code], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as child:
        for sent, answer in [(b"a\nb\n", b"[a]\nidle\n"), (b"c\n", b"bc\n"), (b"d\n", b"(d)\n")]:
            child.stdin.write(sent)
            child.stdin.flush()
            assert child.stdout.read(len(answer)) == answer
    assert child.returncode == 0


def test_a_limit_ends_a_command_that_waits_for_input():
    outlet, inlet = os.pipe()
    os.write(inlet, b"a\nb\n")
    with open(inlet, "wb"), open(outlet, "rb") as stream, pytest.raises(RunError, match="time"):
        stril.run(FIRST + "x<cat", stdin=stream, timeout=0.3)


def test_a_stream_that_fails_after_a_command_is_reported():
    with gzip.open(saved("not packed")) as stream, pytest.raises(RunError, match="cannot read"):
        stril.run("x<true,r", stdin=stream)


@pytest.mark.parametrize("run", [cli, spawn])
def test_the_repl_goes_on_with_what_a_command_left(run):
    typed = "x<read b; echo $b\ndata\nw<end\n"
    assert run("repl", "--lang", "stril", input=typed) == ("data\nend", "", 0)
