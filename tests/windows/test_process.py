"""Pipes and limits, which Windows reports and polls in its own way."""

import os
import subprocess
from contextlib import contextmanager

import pytest

from tests.support import COMMAND, spawn

PIPE = subprocess.PIPE
ENDLESS = {
    "gsc": 'while (1) { print "y"; }',
    "pascal": "program p; begin while true do writeln('y') end.",
    "pika": "for (; true; ) print('y')",
}
RUNS = [
    *(f"{name} --engine {engine}" for name in ("gsc", "pascal") for engine in ("python", "native")),
    "pika",
    "gsc --timeout 100",
]


@contextmanager
def started(*words, stdout=PIPE):
    with subprocess.Popen([*COMMAND, *words], stdin=PIPE, stdout=stdout, stderr=PIPE) as process:
        try:
            yield process
        finally:
            process.kill()


@pytest.mark.parametrize("run", RUNS)
def test_a_closed_pipe_ends_the_run_quietly(run):
    with started("run", "--lang", *run.split(), "-e", ENDLESS[run.split()[0]]) as process:
        assert process.stdout.readline() == b"y\n"
        process.stdout.close()
        assert (process.wait(100), process.stderr.read()) == (0, b"")


@pytest.mark.parametrize("words", [["--help"], ["show", "--lang", "gsc", "-e", "print 1;"]])
def test_other_commands_are_quiet_too(words):
    unread, end = os.pipe()
    os.close(unread)
    with open(end, "wb") as stdout, started(*words, stdout=stdout) as process:
        assert process.stderr.read() == b""


@pytest.mark.parametrize("engine", ["python", "native"])
def test_output_keeps_up_with_slow_input(engine):
    with started("gsc", "--engine", engine, '/a/ line { set @match, "b" }') as process:
        for _ in range(3):
            process.stdin.write(b"a\r\n")
            process.stdin.flush()
            assert process.stdout.readline() == b"b\r\n"


@pytest.mark.parametrize("engine", ["python", "native"])
@pytest.mark.parametrize(
    "code", ["while (1) { }", "line { }", ENDLESS["gsc"]], ids=["computing", "reading", "writing"]
)
def test_the_time_limit_ends_a_run(engine, code):
    with started("gsc", "--engine", engine, "--timeout", "1", code) as process:
        assert process.wait(100) == 1
        assert b"the time limit of 1 s was exceeded" in process.stderr.read()


@pytest.mark.parametrize("engine", ["python", "native"])
def test_endless_recursion_is_an_error(engine):
    outcome = spawn("gsc", "--engine", engine, "func #f(#n) { return #f(#n) + 1; } print #f(1);")
    assert outcome.status == 1
    assert "nested too deeply" in outcome.stderr
