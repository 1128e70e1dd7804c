"""What docs/library.md says of `run`, its errors and the limits on scripts, in every language."""

import io
import os
import signal
import subprocess
import sys
import threading
from typing import NamedTuple

import pytest

from scriptlangs import CompileError, RunError, ScriptError, gsc, pascal, pika_strings, pil, stril
from tests.support import COMMAND, cli, spawn


class Language(NamedTuple):
    package: object
    printing: str  # the value of an expression
    failing: str  # prints "so far", and fails on line 2
    endless: str
    recursing: str = ""  # prints DEPTH, from that many calls deep


GSC = Language(
    gsc,
    "print %s;\n",
    'print "so far";\nprint 1 / #t[0];',
    "while (1) { }",
    "func #d(#n) { if (#n > 0) { return 1 + #d(#n - 1); } return 0; } print #d(DEPTH);",
)
PASCAL = Language(
    pascal,
    "program p; begin writeln(%s:1) end.",
    "program p; var n: integer; begin n := 0; writeln('so far');\nwriteln(1 div n) end.",
    "{$mode objfpc} uses sysutils; begin while true do try while true do except end end.",
    "program p; function d(n: integer): integer;"
    "begin if n > 0 then d := 1 + d(n - 1) else d := 0 end; begin writeln(d(DEPTH):1) end.",
)
PIKA = Language(
    pika_strings,
    "print(%s);\n",
    "print('so far');\nthrow('no')",
    "for (; true;) try(>for (; true;) 1)",
    "d = function { if ($0 > 0) 1 + d($0 - 1) else 0 }; print(d(DEPTH))",
)
PIL = Language(
    pil, "writeln(%s);\n", "writeln('so far');\nwriteln(1 / strlen($1))", "while 1 do n := 1"
)
STRIL = Language(stril, "w<%s\\a", "w<so far\\a\nj<9", "1,j<1")


def each_of(*languages):
    return pytest.mark.parametrize("language", languages, ids=lambda it: it.package.__name__)


linux_only = pytest.mark.skipif(sys.platform != "linux", reason="the promise is for Linux")
WITH_ENGINES = (GSC, PASCAL, PIKA)
on_each_engine = pytest.mark.parametrize(
    ("language", "options"),
    [(it, {"engine": name}) for it in WITH_ENGINES for name in ("python", "native")]
    + [(PIL, {}), (STRIL, {})],
    ids=lambda it: it.package.__name__ if isinstance(it, Language) else it.get("engine", ""),
)


def surroundings():
    return os.getcwd(), {**os.environ}, [signal.getsignal(it) for it in signal.valid_signals()]


@on_each_engine
def test_a_call_prints_nothing_and_leaves_no_trace(language, options, capfd, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    before = surroundings()
    assert language.package.run(language.printing % 7, timeout=60, **options) == ("7\n", "", 0)
    assert (capfd.readouterr(), surroundings(), os.listdir(tmp_path)) == (("", ""), before, [])


@pytest.mark.parametrize("engine", ["python", "native"])
def test_pascals_current_folder_is_its_own(engine, tmp_path):
    before = os.getcwd()
    source = "program p; var f: text; begin chdir(paramstr(1)); rewrite(f, 'new') end."
    pascal.run(source, args=[tmp_path], engine=engine)
    assert (os.getcwd(), os.listdir(tmp_path)) == (before, ["new"])


@on_each_engine
def test_a_given_stream_is_flushed_and_left_open(language, options, tmp_path):
    with open(tmp_path / "out", "wb") as out, io.BytesIO() as given:
        result = language.package.run(language.printing % 7, stdin=given, stdout=out, **options)
        assert (result.stdout, out.closed, given.closed) == ("", False, False)
        assert (tmp_path / "out").read_bytes() == b"7\n"


@on_each_engine
def test_the_attributes_of_a_run_error(language, options):
    with pytest.raises(RunError) as raised:
        language.package.compile(language.failing, "named").run(**options)
    error, diagnostic = raised.value, raised.value.diagnostic
    assert (error.result.stdout, error.result.exit_code, error.line) == ("so far\n", 1, 2)
    assert str(error).startswith(f"named:2:{error.column}: error: {error.message}")
    assert (diagnostic.severity, diagnostic.filename) == ("error", "named")
    assert (diagnostic.message, diagnostic.hint) == (error.message, error.hint)
    assert diagnostic.source_line == language.failing.splitlines()[1]
    assert (diagnostic.end_line, diagnostic.end_column) > (2, error.column)
    assert all(frame.name and frame.position and frame.repeats == 1 for frame in error.stack)
    assert isinstance(error.notes, list)


@on_each_engine
def test_no_script_catches_a_limit(language, options):
    program, cancel = language.package.compile(language.endless), threading.Event()
    with pytest.raises(RunError, match="time limit"):
        program.run(timeout=0.3, **options)
    threading.Timer(0.1, cancel.set).start()
    with pytest.raises(RunError, match="cancelled"):
        program.run(cancel=cancel, **options)


@pytest.mark.parametrize("engine", ["python", "native"])
@pytest.mark.parametrize(
    ("package", "script"),
    [
        (pascal, "program p; begin sleep(600) end."),
        (pascal, "program p; begin writeln(system('sleep 600')) end."),
        (pika_strings, "include('systools.pika'); sleep(600)"),
        (pika_strings, "system('sleep 600')"),
    ],
)
def test_a_limit_ends_a_wait(package, script, engine):
    with pytest.raises(RunError, match="time limit"):
        package.run(script, timeout=0.3, engine=engine)


@pytest.mark.skipif(os.name != "posix", reason="it asks for a process by its number")
def test_a_limit_ends_the_commands_of_a_run(tmp_path):
    class Started(threading.Event):
        def is_set(self):
            return path.read_text().endswith("\n")

    (path := tmp_path / "pid").touch()
    with pytest.raises(RunError, match="cancelled"):
        pika_strings.run(
            "system($1)", args=[f"echo $$ > '{path}'; exec sleep 600"], cancel=Started()
        )
    with pytest.raises(ProcessLookupError):
        os.kill(int(path.read_text()), 0)


def test_the_commands_time_limit_covers_compiling(tmp_path):
    (path := tmp_path / "long.pil").write_text("n := n + 1;\n" * 500_000 + "a mistake")
    outcome = spawn("run", "--timeout", 0.2, path)
    assert (outcome.status, "time limit" in outcome.stderr) == (1, True)


@linux_only
def test_a_limit_ends_a_wait_in_an_external_routine():
    source = """program p; function pause: integer; external dll='libc.so.6' name='pause';
        begin writeln(pause) end."""
    outcome = spawn("run", "--timeout", 2, "--lang", "pascal", "-e", source)
    assert (outcome.status, "time limit" in outcome.stderr) == (1, True)


@linux_only
def test_the_commands_timer_ends_a_run_without_the_watchdog():
    script = "from scriptlangs.core.run.watchdog import Watchdog; from scriptlangs.cli import main;"
    script += "Watchdog._watch = lambda *given: None; main()"
    words = ["run", "--timeout", "1", "--lang", "pil", "-e", PIL.endless]
    done = subprocess.run([sys.executable, "-c", script, *words], capture_output=True, timeout=120)
    assert (done.returncode, b"time limit" in done.stderr) == (1, True)


@linux_only
def test_the_kernel_refuses_the_command_one_huge_allocation():
    script = "import resource, subprocess, sys; subprocess.run(sys.argv[1:]);"
    script += "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss >> 10)"
    words = ["run", "--max-memory", "20M", "--lang", "pika", "-e", "s = repeat('x', 500000000)"]
    done = subprocess.run([sys.executable, "-c", script, *COMMAND, *words], capture_output=True)
    assert b"the memory limit of 20M was exceeded" in done.stderr
    assert int(done.stdout) < 400  # megabytes


def test_each_entry_of_the_repl_has_the_whole_limit():
    entries = "while 1 do n := 1\nwriteln(7)\n"
    outcome = cli("repl", "--lang", "pil", "--timeout", 1, input=entries)
    assert (outcome.stdout, outcome.stderr.count("time limit")) == ("7\n", 1)


@pytest.mark.parametrize(
    "options",
    [
        {"engine": "steam"},
        {"timeout": 0},
        {"max_memory": "much"},
        {"max_memory": 0.5},
        {"allow_dirs": ["."]},
        {"sandbox": True, "allow_dirs": ["no\0folder"]},
        {"stdout": io.StringIO()},
    ],
    ids=" ".join,
)
@each_of(*WITH_ENGINES)
def test_a_wrong_value_is_a_script_error(language, options):
    with pytest.raises(ScriptError) as raised:
        language.package.run(language.printing % 7, **options)
    assert raised.value.message == str(raised.value)


@each_of(*WITH_ENGINES, PIL)
def test_how_deep_a_script_may_nest(language):
    assert language.package.run(language.printing % ("1+" * 9_989 + "1")).stdout == "9990\n"
    with pytest.raises(CompileError, match="nested more than 10,000 levels"):
        language.package.compile(language.printing % ("1+" * 20_100 + "1"))


@pytest.mark.parametrize("engine", ["python", "native"])
@each_of(*WITH_ENGINES)
def test_how_deep_calls_may_nest(language, engine):
    depth = 10_000 if language is PIKA else 100_000
    script = language.recursing.replace("DEPTH", str(depth))
    assert language.package.run(script, engine=engine).stdout == f"{depth}\n"


@pytest.mark.parametrize(
    ("package", "script"),
    [
        (gsc, "print 1 +;\n" * 300),
        (pil, "n := ;\n" * 300),
        (pika_strings, "n = * ;\n" * 300),
        (pascal, "program p; begin " + "n := ;\n" * 300 + "end."),
    ],
    ids=["gsc", "pil", "pika", "pascal"],
)
def test_the_first_hundred_errors_are_reported(package, script):
    with pytest.raises(CompileError) as raised:
        package.compile(script)
    assert [each.line for each in raised.value.diagnostics] == [*range(1, 101)]
