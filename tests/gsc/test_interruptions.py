"""Pipes, signals and limits reach a script wherever it is."""

import signal
import subprocess
import threading
import time
from contextlib import contextmanager

import pytest

from scriptlangs import RunError, gsc
from tests.support import COMMAND, spawn

ENDLESS = {
    "loop": "while (1) { }",
    "loop in a block": "line { while (1) { add #n, 1 } }",
    "calls": "func #f(#n) { if (#n < 2) { return 1 } return #f(#n - 1) + #f(#n - 2) } print #f(99)",
    "long lines": 'line { set $a, $repeat("ab", 1000000); while (1) { set $a, $reverse($a) } }',
}
HUNGRY = {
    "text": 'set $a, "x"; while (1) { set $a, $a + $a }',
    "table": "set #n, 0; while (1) { add #n, 1; set $t[#n], #n }",
    "at once": 'print #length($repeat("abcdefghij", 100000000))',
}


def each_of(scripts):
    return pytest.mark.parametrize("script", scripts.values(), ids=list(scripts))


@contextmanager
def started(engine, *words, **streams):
    streams = {**dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE), **streams}
    with subprocess.Popen(
        [*COMMAND, "gsc", "--engine", engine, *map(str, words)],
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        **streams,
    ) as process:
        try:
            yield process
        finally:
            process.kill()


@pytest.mark.parametrize("words", [[], ["--csv", "-F,"]])
def test_output_keeps_up_with_slow_input(engine, words):
    with started(engine, *words, '/a/ line { set @match, "b" }') as process:
        for lines in (1, 1, 5000, *[9000] * 20, 1, 1):
            process.stdin.write(b"a\n" * lines)
            process.stdin.flush()
            assert process.stdout.read(2 * lines) == b"b\n" * lines


def test_a_closed_pipe_ends_the_run_quietly(engine, tmp_path):
    (tmp_path / "big").write_text("y\n" * 3_000_000)
    for words in (['while (1) { print "y" }'], ["line { }", tmp_path / "big"]):
        with started(engine, *words) as process:
            assert process.stdout.readline() == b"y\n"
            process.stdout.close()
            assert (process.wait(60), process.stderr.read()) == (0, b"")


@each_of(ENDLESS)
def test_ctrl_c(engine, script):
    with started(engine, f'print "kept"; prerr "ready"; {script}') as process:
        process.stdin.write(b"a\n")
        process.stdin.flush()
        assert process.stderr.readline() == b"ready\n"
        process.send_signal(signal.SIGINT)
        assert (process.wait(60), process.stderr.read()) == (130, b"")
        assert process.stdout.read() == b"kept\n"


@each_of(ENDLESS)
def test_the_time_limit_names_a_place_and_keeps_the_output(script):
    program = gsc.compile(f'print "kept";\n{script}')
    with pytest.raises(RunError, match="the time limit of 1 s was exceeded") as caught:
        program.run("a\n", timeout=1)
    assert (caught.value.result.stdout, caught.value.line) == ("kept\n", 2)


@each_of(ENDLESS)
def test_cancelling_leaves_no_thread_running(script):
    before, cancel = set(threading.enumerate()), threading.Event()
    threading.Timer(0.5, cancel.set).start()
    with pytest.raises(RunError, match="the run was cancelled"):
        gsc.run(script, "a\n", cancel=cancel)
    for thread in set(threading.enumerate()) - before:
        thread.join(30)
        assert not thread.is_alive()


def test_the_time_limit_holds_while_input_is_awaited(engine):
    with started(engine, "--timeout", 1, "line { }") as process:
        assert process.wait(60) == 1
        assert b"the time limit of 1 s was exceeded" in process.stderr.read()


@each_of(HUNGRY)
def test_the_memory_limit(engine, script):
    outcome = spawn("gsc", "--engine", engine, "--max-memory", "40M", f'print "kept"; {script}')
    assert (outcome.stdout, outcome.status) == ("kept\n", 1)
    assert "error: the memory limit of 40M was exceeded" in outcome.stderr


def test_a_modest_script_fits_a_small_memory_limit(engine):
    script = "line { add #n, @field[1] } end { print #n }"
    outcome = spawn(
        "gsc", "-n", "--engine", engine, "--max-memory", "20M", script, input="2\n" * 10**5
    )
    assert outcome == ("200000\n", "", 0)


def test_the_memory_limit_in_the_library():
    with pytest.raises(RunError, match="the memory limit of 40M was exceeded"):
        gsc.run(HUNGRY["table"], max_memory="40M")


@pytest.mark.parametrize("script", ['print "a" to $path', "print $read($path)"])
def test_the_sandbox(script, tmp_path):
    (path := tmp_path / "file").write_text("secret")
    with pytest.raises(RunError, match="the sandbox does not allow access") as caught:
        gsc.run(f'print "kept";\n{script}', variables={"path": str(path)}, sandbox=True)
    assert (caught.value.result.stdout, caught.value.line) == ("kept\n", 2)
    assert path.read_text() == "secret"


def test_deep_recursion():
    script = "func #sum(#n) { if (!#n) { return 0 } return #n + #sum(#n - 1) } print #sum(#depth)"
    assert gsc.run(script, variables={"depth": 300_000}).stdout == "45000150000\n"
    with pytest.raises(RunError, match="calls are nested too deeply"):
        gsc.run(script, variables={"depth": -1})


def test_ctrl_c_leaves_each_of_many_files_old_or_new(engine, tmp_path):
    paths = [tmp_path / f"{number:03}" for number in range(150)]
    for path in paths:
        path.write_text(f"{path.name}\n")
    script = '/1../ line { while (1) { } } line { after "new" }'
    with started(engine, "-i", script, *paths) as process:
        while process.poll() is None and "new" not in paths[99].read_text():
            time.sleep(0.01)
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 130
        listed = process.stderr.read().decode()
    assert sorted(tmp_path.iterdir()) == paths
    for number, path in enumerate(paths):
        assert path.read_text() == f"{path.name}\n" + "new\n" * (number < 100)
    assert f"'{paths[98]}'" in listed
