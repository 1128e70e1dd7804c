"""How a native run ends, and what it leaves behind."""

import gc
import os
import signal
import subprocess
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from scriptlangs import RunError, pascal
from scriptlangs.core.run.limits import resident_memory
from tests.support import COMMAND, spawn

pytestmark = pytest.mark.chooses_engine

VARIABLES = "var f: text; i, zero: integer; s: string;"


def turbo(statements, declarations=""):
    return (
        f"{{$mode objfpc}}{{$H+}} uses sysutils; {VARIABLES}\n{declarations}\n"
        f"begin {statements} end."
    )


def failure(source, engine="native", **options):
    with pytest.raises(RunError) as caught:
        pascal.run(source, engine=engine, **options)
    return caught.value


class Cancelling:
    """An output stream that cancels the run once it is written to."""

    def __init__(self):
        self.event = threading.Event()

    def write(self, data):
        self.event.set()
        return len(data)

    def flush(self):
        pass


@pytest.mark.parametrize(
    "endless",
    [
        "while true do",
        "1: goto 1",
        "i := branch(100)",
        "sleep(1000000)",
        "repeat s := formatdatetime('yyyy', now) until false",
        "try try while true do except write(f, '!') end finally write(f, '!') end",
    ],
)
def test_cancelling_closes_the_files(folder, endless):
    source = turbo(
        f"assign(f, 'log'); rewrite(f); write(f, 'kept'); write(stderr, 1); {endless}",
        "label 1; function branch(n: integer): integer;"
        "begin if n = 0 then branch := 1 else branch := (branch(n - 1) + branch(n - 1)) mod 7 end;",
    )
    stream = Cancelling()
    error = failure(source, stderr=stream, cancel=stream.event)
    assert (error.message, error.line > 0) == ("the run was cancelled", True)
    assert (folder / "log").read_text() == "kept"


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.parametrize("then", ["while true do", "readln", "while true do writeln(stderr, 1)"])
def test_a_signal_closes_the_files(folder, number, then):
    source = turbo(f"assign(f, 'log'); rewrite(f); write(f, 'kept'); write(stderr, 1); {then}")
    words = "run", "--engine", "native", "--lang", "pascal", "-e", source
    pipes = {"stdin": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*COMMAND, *words], **pipes) as process:
        assert process.stderr.read(1) == b"1"
        process.send_signal(number)
        assert process.wait(30) == (130 if number == signal.SIGINT else -number)
    assert (folder / "log").read_text() == "kept"


@pytest.mark.parametrize(
    "declarations",
    [
        "procedure a(n: integer); begin if n > 0 then a(n - 1) else i := 1 div zero end;",
        "procedure a(n: integer); begin if n = 0 then i := strtoint('x');"
        " if n mod 300 = 0 then a(n - 1) else a(n - 1) end;",
        "procedure a(n: integer); begin if n = 0 then raise Exception.Create('x');"
        " if odd(n) then a(n - 1) else a(n - 1) end;",
        "procedure a(n: integer); begin if n = 0 then i := 1 div zero;"
        " try a(n - 1) finally inc(i) end end;",
        "procedure a(n: integer); begin if n = 0 then i := 1 div zero;"
        " if n = 500 then try a(n - 1) except raise end else a(n - 1) end;",
    ],
)
def test_deep_call_stacks_agree(declarations):
    ours, theirs = (failure(turbo("a(1000)", declarations), it) for it in ("native", "python"))
    assert (str(ours), ours.status, ours.stack) == (str(theirs), theirs.status, theirs.stack)


def test_recursion_goes_a_million_deep_and_no_further_than_it_can():
    depth = "function d(n: integer): integer;"
    depth += "begin if n = 0 then d := 0 else d := d(n - 1) + 1 end;"
    error = failure(turbo("writeln(d(1000000)); writeln(d(-1))", depth))
    assert (error.result.stdout, error.message) == ("1000000\n", "calls are nested too deeply")
    assert [frame.name for frame in error.stack] == ["d", "the main program"]


@pytest.mark.parametrize(
    ("rounds", "statements"),
    [
        (200_000, "s := stringofchar('x', 500) + inttostr(i); setlength(a, i mod 9); b := copy(a)"),
        (200_000, "new(p); p^ := stringofchar('x', 500); dispose(p)"),
        (200_000, "try raise Exception.Create(stringofchar('x', 99)) except end"),
        (2_000, "use_file"),
    ],
)
def test_what_is_freed_is_used_again(folder, rounds, statements):
    declarations = (
        "a, b: array of string; p: ^string; procedure use_file; var g: text;"
        "begin assign(g, 'log'); rewrite(g); writeln(g, 1); writeln(g, 2); close(g) end;"
    )
    source = turbo(f"for i := 1 to {rounds} do begin {statements} end; write('end')", declarations)
    assert pascal.run(source, engine="native", max_memory="30M").stdout == "end"


def test_threads_share_a_program_and_leave_nothing_behind():
    program = pascal.compile(turbo("readln(i); writeln(i); write(100 div (i mod 5))"))

    def run(number):
        try:
            return program.run(f"{number}\n", engine="native").stdout
        except RunError as error:
            return error.result.stdout + error.message

    def held():
        gc.collect()
        while any(each.name == "scriptlangs native" for each in threading.enumerate()):
            time.sleep(0.01)
        return len(os.listdir("/dev/fd")), resident_memory()

    run(1)
    descriptors, memory = held()
    with ThreadPoolExecutor(4) as pool:
        printed = list(pool.map(run, range(200)))
    endings = ["division by zero", 100, 50, 33, 25]
    assert printed == [f"{number}\n{endings[number % 5]}" for number in range(200)]
    assert held()[0] == descriptors and held()[1] < memory + (30 << 20)


@pytest.mark.parametrize("opening", ["rewrite(f, 'pipe')", "popen(f, 'exec sleep 99', writemode)"])
def test_a_blocked_write_is_cancelled_where_it_stands(folder, opening):
    os.mkfifo("pipe")
    source = f"program p; var f: text; begin {opening}; while true do\nwriteln(f, 1) end."
    with open("pipe", "r+b", 0):
        words = "run", "--engine", "native", "--timeout", "1.5", "--lang", "pascal", "-e", source
        assert ":2:1: error: the time limit" in spawn(*words).stderr


def test_an_interruption_between_two_threads_keeps_its_place():
    program = pascal.compile(turbo("while true do write(stderr, 1)"))
    for _ in range(10):
        stream = Cancelling()
        with pytest.raises(RunError, match=r":3:\d+: error: the run was cancelled"):
            program.run(engine="native", stderr=stream, cancel=stream.event)
