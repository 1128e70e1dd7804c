"""The command as a process: pipes, signals, terminals and what it imports."""

import os
import pty
import signal
import subprocess
import sys
from contextlib import contextmanager, suppress

import pytest

from tests.support import COMMAND, missing, spawn

PIPE = subprocess.PIPE


def gsc(script, *words):
    return ["run", "--lang", "gsc", "-e", script, *words]


@contextmanager
def started(words, **streams):
    streams = {"stdin": PIPE, "stdout": PIPE, "stderr": PIPE, **streams}
    with subprocess.Popen([*COMMAND, *words], **streams) as process:
        try:
            yield process
        finally:
            process.kill()


def on_a_terminal(words, **variables):
    """What the command writes to a standard error that is a terminal."""
    ours, theirs = pty.openpty()
    environment = {**os.environ, "TERM": "xterm", **variables}
    shown = b""
    with started(words, stderr=theirs, env=environment), open(ours, "rb", 0) as screen:
        os.close(theirs)
        with suppress(OSError):
            while chunk := screen.read(4096):
                shown += chunk
    return shown.decode()


def test_a_closed_pipe_ends_the_run_quietly():
    with started(gsc('while (1) { print "y"; }')) as process:
        assert process.stdout.readline() == b"y\n"
        process.stdout.close()
        assert (process.wait(60), process.stderr.read()) == (0, b"")


def test_output_keeps_up_with_slow_input():
    with started(gsc('/a/ line { set @match, "b"; }')) as process:
        for _ in range(3):
            process.stdin.write(b"a\n")
            process.stdin.flush()
            assert process.stdout.readline() == b"b\n"


@pytest.mark.parametrize(("number", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, -15)])
def test_a_signal_loses_no_output(number, status):
    words = gsc('print "kept"; prerr "ready"; print "also"; while (1) { }')
    with started(words, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as process:
        assert process.stderr.readline() == b"ready\n"
        process.send_signal(number)
        assert (process.wait(60), process.stderr.read()) == (status, b"")
        assert process.stdout.read().startswith(b"kept\n")


def test_a_signal_ends_a_run_whose_reader_has_stalled():
    with started(
        gsc('set $a, "x"; while (#length($a) < 1000000) { set $a, $a + $a; } print $a;')
    ) as process:
        assert process.stdout.read(1) == b"x"
        process.terminate()
        assert process.wait(60) == -signal.SIGTERM


@pytest.mark.parametrize(
    "words", [gsc("print 1;"), gsc("while (1) { print 1; }"), ["show", "-lgsc", "-e;"], ["--help"]]
)
def test_a_full_disk(words):
    if not os.path.exists("/dev/full"):
        missing("there is no /dev/full")
    with open("/dev/full", "wb") as full, started(words, stdout=full) as process:
        assert process.wait(60) == 1
        message = process.stderr.read().decode()
    assert "no space left on device" in message
    assert "Traceback" not in message


def test_a_memory_limit_from_outside_is_a_clean_error():
    import resource

    outcome = spawn(
        *gsc("func #f() { return #f(); } print #f();"),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, (45 << 20, 45 << 20)),
    )
    assert outcome.status == 1
    assert outcome.stderr.splitlines()[0].endswith("error: out of memory")


def test_colour_is_only_for_a_terminal_that_wants_it():
    words = gsc("print 1 / 0;")
    assert "\x1b[" in on_a_terminal(words)
    assert "\x1b[" not in on_a_terminal(words, NO_COLOR="1")
    assert "\x1b[" not in spawn(*words).stderr


def test_the_underline_has_the_colour_of_its_severity():
    assert "\x1b[1;31m~~^~~\x1b[0m" in on_a_terminal(gsc("print 1 / 0;"))
    assert "\x1b[1;33m^^^^^^\x1b[0m" in on_a_terminal(gsc("print #total;"))


def test_a_long_edit_in_place_shows_progress(tmp_path):
    (tmp_path / "big").write_text("a\n" * 200_000)
    hurry = "import scriptlangs.cli.progress as p; p._DELAY_SECONDS = 0"
    (tmp_path / "sitecustomize.py").write_text(hurry)
    words = gsc('/a/ line { set @match, "b"; }', "-i", str(tmp_path / "big"))
    assert "100%" in on_a_terminal(words, PYTHONPATH=str(tmp_path), COLUMNS="200")


def test_a_small_run_imports_nothing_that_it_does_not_need():
    words = [sys.executable, "-X", "importtime", *COMMAND[1:], *gsc("/a/ line { print 1; }")]
    done = subprocess.run(words, input="a\n", capture_output=True, text=True)
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    unwanted = ("rich", "prompt_toolkit", "pygments", "ctypes", "uuid", "pickle", "scriptlangs.p")
    assert done.stdout == "1\na\n"
    assert [name for name in loaded if name.startswith(unwanted)] == []


def test_a_run_without_options_does_not_import_click(tmp_path):
    (tmp_path / "a.gsc").write_text("print 1;")
    words = [sys.executable, "-X", "importtime", *COMMAND[1:], "run", tmp_path / "a.gsc"]
    done = subprocess.run(words, capture_output=True, text=True)
    assert done.stdout == "1\n"
    assert "scriptlangs.cli.process" in done.stderr
    assert " click" not in done.stderr


@pytest.mark.parametrize(
    "words",
    [
        ["copy.gsc"], ["copy.gsc", "--help"], ["copy.gsc", "--", "-"], ["copy.gsc", "missing"],
        ["missing.gsc"], ["notes.txt"], ["bad.gsc"], ["fails.gsc"], ["exits.gsc"],
    ],
)  # fmt: skip
def test_a_run_without_options_is_like_any_other(words, tmp_path):
    scripts = {"copy": "line { $f() }", "bad": "print +", "fails": "print 1/0", "exits": "exit 7"}
    for name, text in scripts.items():
        (tmp_path / f"{name}.gsc").write_text(f"func $f() {{ print $unset }}\n{text}")
    (tmp_path / "--help").write_text("from a file\n")
    direct = spawn("run", *words, input="a\n", cwd=tmp_path)
    assert direct == spawn("run", "--", *words, input="a\n", cwd=tmp_path)
    assert direct.stderr


def test_click_is_whole_after_its_quick_import():
    code = "import scriptlangs.cli.application, click; print(click.UUID('0' * 31 + '7').int)"
    assert subprocess.check_output([sys.executable, "-c", code]) == b"7\n"
