"""A run changes nothing that its host can notice, and keeps nothing."""

import decimal
import gc
import random
import subprocess
import sys
import threading
import tracemalloc
from contextlib import suppress

import pytest

from scriptlangs import RunError, gsc, pascal, pika_strings, pil, stril

ENGINES = ["python", "native", "auto"]
_GSC = 'set $s, "x"; while (#length($s) < 4000000) { set $s, $s + $s; } set $t["a"], $s + "y";'
_PASCAL = """program p; type t = array[1..500000] of integer; var a: t; q: ^t; i: integer;
procedure f; begin a[1] := i end;
begin new(q); for i := 1 to 3 do f; i := 0; %s end."""
_PIL = "$s := 'x'; for i := 1 to 22 do $s := $s + $s; "
_PIKA = "s = repeat('x', 4000000); f = function { t = repeat('y', 4000000); g = >t; %s }; f()"
HOARDERS = [
    *[(gsc, _GSC + end, {"engine": it}) for end in ("", "print 1 / #t[0];") for it in ENGINES],
    *[(pascal, _PASCAL % end, {"engine": it}) for end in ("", "i := 1 div i") for it in ENGINES],
    *[(pil, _PIL + end, {}) for end in ("", "writeln(1 / (i - i))")],
    *[(pika_strings, _PIKA % end, {"engine": it}) for end in ("1", "throw('x')") for it in ENGINES],
    (stril, "r|a", {}),
]


@pytest.mark.parametrize("limits", [{}, {"timeout": 600}])
@pytest.mark.parametrize(("language", "script", "options"), HOARDERS)
def test_memory_is_given_back_without_the_cycle_collector(language, script, options, limits):
    def run():
        with suppress(RunError):
            program.run(b"x\n" * size, **options, **limits)

    program, size = language.compile(script), 2_000_000
    run()
    gc.disable()
    tracemalloc.start()
    try:
        run()
        kept = tracemalloc.get_traced_memory()[0]
    finally:
        tracemalloc.stop()
        gc.enable()
    assert kept < 2_000_000


def settings():
    return (
        sys.getrecursionlimit(),
        random.getstate(),
        gc.isenabled(),
        gc.get_threshold(),
        repr(decimal.getcontext()),
        threading.stack_size(),
    )


@pytest.mark.parametrize("engine", ENGINES)
def test_the_hosts_functions_see_its_own_settings(engine):
    seen, before = [], settings()
    functions = {"$look": lambda: seen.append(settings())}
    gsc.run("$look();", functions=functions, engine=engine, timeout=600)
    assert [*seen, settings()] == [before, before]


@pytest.mark.parametrize(
    ("language", "script"),
    [
        (pika_strings, "include('systools.pika'); print(random(9) # randomFilename())"),
        (pil, "writeln(random(9))"),
        (pascal, "program p; begin writeln(random(9)) end."),
        (pascal, "program p; uses math; begin randomize; writeln(randomrange(1, 9)) end."),
    ],
)
def test_random_numbers_leave_the_hosts_generator_alone(language, script):
    before = settings()
    assert language.run(script).stdout
    assert settings() == before


_OVERFLOWING = """
import json, threading
from scriptlangs import gsc

def overflow():
    try:
        json.loads("[" * 1_000_000)
    except RecursionError:
        print("caught")

def in_another_thread():
    thread = threading.Thread(target=overflow)
    thread.start()
    thread.join()

script = '''
func #down(#n) { if (#n > 0) { return #down(#n - 1); } $here(); $there(); return 7; }
print #down(50000);'''
print(gsc.run(script, functions={"$here": overflow, "$there": in_another_thread}).stdout, end="")
overflow()
"""


def test_the_hosts_own_recursion_stays_an_error_while_a_script_recurses_deeply():
    done = subprocess.run([sys.executable, "-c", _OVERFLOWING], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("caught\ncaught\n7\ncaught\n", "")
