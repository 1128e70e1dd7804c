"""Limits, as a program that embeds us meets them."""

import io
import os
import subprocess
import sys
import threading
import time

import pytest

from scriptlangs import RunError, ScriptError, gsc, pascal, pika_strings, pil, stril
from scriptlangs.core.run import blocking
from scriptlangs.core.run.program import execute

ENGINES = ["python", "native"]
WRITERS = [
    *[(gsc, 'while (1) { print "more"; }', {"engine": name}) for name in ENGINES],
    *[
        (pascal, "program p; begin while true do writeln('more') end.", {"engine": name})
        for name in ENGINES
    ],
    (pil, "while 1 do writeln('more')", {}),
    (stril, "1,w<more,j<1", {}),
    *[(pika_strings, "for (;true;) print('more')", {"engine": name}) for name in ENGINES],
]
posix_only = pytest.mark.skipif(os.name != "posix", reason="it needs pipes that can be polled")


def times_out():
    return pytest.raises(RunError, match="time limit")


@pytest.fixture
def pipe():
    reading, writing = os.pipe()
    with open(reading, "rb") as reader, open(writing, "wb", 0) as writer:
        yield reader, writer


class Stuck(io.RawIOBase):
    def __init__(self):
        self.released = threading.Event()

    def write(self, data):
        self.released.wait(60)
        return len(data)


@posix_only
@pytest.mark.parametrize(("language", "script", "options"), WRITERS)
def test_a_timeout_ends_a_write_that_nobody_reads(pipe, language, script, options):
    with times_out():
        language.run(script, stdout=pipe[1], timeout=0.3, **options)


@pytest.mark.parametrize(("language", "script", "options"), WRITERS)
def test_a_timeout_ends_a_write_to_a_stuck_python_stream(language, script, options):
    with times_out():
        language.run(script, stdout=(stuck := Stuck()), timeout=0.2, **options)
    stuck.released.set()


def test_a_timeout_ends_the_last_flush():
    with times_out():
        gsc.run("print 1;", stdout=(stuck := Stuck()), timeout=0.2)
    stuck.released.set()


@posix_only
@pytest.mark.parametrize("engine", ENGINES)
def test_a_timeout_ends_a_write_to_a_named_pipe(tmp_path, engine):
    os.mkfifo(fifo := tmp_path / "fifo")
    reader = os.open(fifo, os.O_RDONLY | os.O_NONBLOCK)
    with times_out():
        gsc.run(f'while (1) {{ print "more" to "{fifo}"; }}', timeout=0.3, engine=engine)
    os.close(reader)


@posix_only
def test_a_read_that_a_timeout_ends_takes_nothing(pipe):
    reader, writer = pipe
    with times_out():
        stril.run("r|a", stdin=reader, timeout=0.05)
    writer.write(b"later\n")
    assert reader.readline() == b"later\n"


@posix_only
def test_a_limited_run_reads_what_the_callers_stream_has_buffered(pipe):
    reader, writer = pipe
    writer.write(b"first\nsecond\n")
    reader.readline()
    assert stril.run("r|a,e<9,w<|a", stdin=reader, timeout=60).stdout == "second"


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("inner_timeout", [None, 60])
@pytest.mark.parametrize("caught", [ScriptError, BaseException])
def test_no_inner_run_swallows_the_outer_runs_timeout(engine, inner_timeout, caught):
    def fill():
        try:
            return pika_strings.bake("{for (;true;) 1}", timeout=inner_timeout)
        except caught:
            return "swallowed"

    with times_out() as raised:
        gsc.run("print $fill();", functions={"$fill": fill}, timeout=0.3, engine=engine)
    assert raised.value.result.stdout == ""


def test_an_inner_runs_timeout_is_its_own():
    def fill():
        try:
            return pika_strings.bake("{for (;true;) 1}", timeout=0.02)
        except ScriptError as error:
            return error.message

    result = gsc.run("print $fill();", functions={"$fill": fill}, timeout=60)
    assert result.stdout == "the time limit of 0.02 s was exceeded\n"


def test_a_limit_lets_the_hosts_function_finish():
    cancel, steps = threading.Event(), []

    def work():
        cancel.set()
        for step in range(5):
            time.sleep(0.02)
            steps.append(step)

    with pytest.raises(RunError, match="cancelled"):
        gsc.run("$work(); while (1) { }", functions={"$work": work}, cancel=cancel)
    assert steps == [0, 1, 2, 3, 4]


def test_a_limit_ends_a_hosts_function_that_never_returns():
    def spin():
        while True:
            pass

    with times_out():
        gsc.run("$spin();", functions={"$spin": spin}, timeout=0.05)


def test_a_limit_waits_for_an_import(tmp_path, monkeypatch):
    (tmp_path / "slow_module.py").write_text("import time\nfor _ in range(130): time.sleep(0.01)")
    monkeypatch.syspath_prepend(tmp_path)
    with times_out():
        gsc.run("$load();", functions={"$load": lambda: __import__("slow_module")}, timeout=0.1)
    assert sys.modules.pop("slow_module")


@pytest.mark.parametrize("engine", ENGINES)
def test_a_limit_costs_no_thread_for_files(tmp_path, monkeypatch, engine):
    (path := tmp_path / "in").write_text("x\n")
    monkeypatch.setattr(blocking, "_Errands", None)
    assert gsc.run("/x/ line { }", args=[path] * 3, timeout=60, engine=engine).stdout == "x\n" * 3


def test_the_blocking_calls_of_a_run_share_one_thread():
    threads = set()
    execute(
        lambda context: threads.update(context.wait(threading.current_thread) for _ in range(9)),
        timeout=60,
    )
    assert [each.is_alive() for each in threads] == [False]


def test_a_limited_run_closes_what_it_has_left_open(tmp_path):
    opened = []
    execute(lambda context: opened.append(context.open(tmp_path / "new", "wb")), timeout=60)
    assert opened[0].closed


_HOARDING = """
from scriptlangs import RunError, pascal
len(b"x" * 200_000_000)  # the host's earlier peak is not the script's
try:
    pascal.run('''{$I-} var f: array[1..200] of text; i, n: integer;
    begin
      for i := 1 to 200 do begin assign(f[i], 'some'); reset(f[i]); n := ioresult end;
      while true do
    end.''', timeout=2, max_memory="100M", engine="python")
except RunError as error:
    print(error.message)
"""


@posix_only
def test_the_limits_hold_for_a_script_that_has_every_descriptor(tmp_path):
    (tmp_path / "some").touch()
    words = ["sh", "-c", 'ulimit -n 64 && exec "$@"', "sh", sys.executable, "-c", _HOARDING]
    done = subprocess.run(words, cwd=tmp_path, capture_output=True, text=True, timeout=120)
    assert (done.stdout, done.stderr) == ("the time limit of 2 s was exceeded\n", "")
