"""Many runs from several threads, with random limits: python -m tests.embedding.soak ROUNDS SEED

It prints what it saw as JSON. Run it in an empty folder.
"""

import faulthandler
import json
import os
import random
import socket
import sys
import threading
import time
import traceback
from collections import Counter
from contextlib import ExitStack, suppress
from pathlib import Path

from scriptlangs import RunError, ScriptError, gsc, pascal, pika_strings, pil, stril
from scriptlangs.core.run.limits import resident_memory

THREADS = 4
LIMITS = ("the time limit", "the memory limit", "the run was cancelled")
ENGINES = ("python", "native", "auto")


def fill(template):
    try:
        return pika_strings.bake(template, timeout=random.Random().choice([None, 0.002, 5]))
    except ScriptError:
        return ""


def _pascal(body, declarations=""):
    return pascal.compile(f"program p; var i: integer; {declarations} begin {body} end.")


def scripts():
    """Each with what it needs of the run. None ends by itself, but for the brief ones."""
    forever = "while true do"
    on_engines = [
        (gsc.compile("while (1) { }"), ""),
        (gsc.compile('set #n, 0; while (1) { add #n, 1; set $t[#n], "x"; }'), ""),
        (gsc.compile('while (1) { print "more"; }'), "unread output"),
        (gsc.compile('while (1) { print "more" to "gsc.txt"; }'), ""),
        (gsc.compile('while (1) { print $read("in.txt"); }'), ""),
        (gsc.compile("/y/ line { print 1; }"), "many files"),
        (gsc.compile("/y/ line { print 1; }"), "silent input"),
        (gsc.compile("/y/ line { print 1; }"), "silent named pipe"),
        (gsc.compile("print 1;"), "brief"),
        (gsc.compile('while (1) { $fill("{for (;true;) 1}"); }', functions={"$fill": fill}), ""),
        (_pascal(f"{forever} i := 1"), ""),
        (_pascal(f"{forever} writeln('more')"), "unread output"),
        (_pascal("readln(i)"), "silent input"),
        (_pascal(f"{forever} begin rewrite(f, 'pas.txt'); writeln(f, 1) end", "f: text;"), ""),
        (_pascal(f"{forever} i := system('sleep 9')"), ""),
        (_pascal(f"{forever} delay(1)"), ""),
        (_pascal("writeln(1)"), "brief"),
        (pika_strings.compile("for (;true;) try(>{ for (;true;) 1 })"), ""),
        (pika_strings.compile("for (i = 0; true; ++i) a[i] = evaluate(i # '+1')"), ""),
        (pika_strings.compile("for (;true;) save('pika.txt', load('in.txt'))"), ""),
        (pika_strings.compile("for (;true;) system('echo more')"), ""),
        (pika_strings.compile("for (;true;) print('more')"), "unread output"),
        (pika_strings.compile("print(1)"), "brief"),
    ]
    others = [
        (pil.compile("while 1 do x := 1"), ""),
        (pil.compile("while 1 do x := filewrite('pil.txt', -1, 'x')"), ""),
        (pil.compile("while 1 do writeln('more')"), "unread output"),
        (pil.compile("writeln(1)"), "brief"),
        (stril.compile("1,j<1"), ""),
        (stril.compile("1,w<more\\a,j<1"), "unread output"),
        (stril.compile("r|a"), "silent input"),
        (stril.compile("1,x<true,,j<1"), ""),
    ]
    return [
        *[(program, need, {"engine": name}) for program, need in on_engines for name in ENGINES],
        *[(program, need, {}) for program, need in others],
    ]


def silent_pair(chance, stack):
    """A stream to read and one to write, each with nobody at work at its other end."""
    if chance.random() < 0.2:
        ends = [stack.enter_context(each) for each in socket.socketpair()]
        streams = [ends[0].makefile("rb", 0), ends[0].makefile("wb", 0)]
        for each in streams:
            stack.enter_context(each)
        stack.callback(ends[0].shutdown, socket.SHUT_RDWR)
        return streams
    buffering, (reading, writing) = chance.choice([0, -1]), os.pipe()
    streams = [open(reading, "rb", buffering), open(writing, "wb", buffering)]  # noqa: SIM115
    return [stack.enter_context(each) for each in streams]


def run_one(chance, program, need, options):
    options, seconds = (
        dict(options),
        chance.choice([0.001, 0.005, 0.02, 0.08]) * (0.1 + chance.random()),
    )
    with ExitStack() as stack:
        if need == "unread output":
            options["stdout"] = silent_pair(chance, stack)[1]
        elif need == "silent input":
            options["stdin"] = silent_pair(chance, stack)[0]
        elif need == "many files":
            options["args"] = ["in.txt"] * 50_000
        elif need == "silent named pipe":
            options["args"] = ["fifo"]
        if chance.random() < 0.3:
            options["cancel"] = cancel = threading.Event()
            timer = threading.Timer(seconds, cancel.set)
            timer.start()
            stack.callback(timer.join)
        else:
            options["timeout"] = seconds
        if chance.random() < 0.3:
            options["max_memory"] = chance.choice(["100K", "5M", "500M"])
        try:
            result = program.run(**options)
        except RunError as error:
            return "limited" if error.message.startswith(LIMITS) else f"wrong: {error}"
        return "finished" if need in ("brief", "many files") else f"wrong: {result}"


def soak(jobs, rounds, seed, outcomes):
    def work(chance):
        for _ in range(rounds // THREADS):
            faulthandler.dump_traceback_later(
                int(os.environ.get("SOAK_PATIENCE", "120")), exit=True
            )
            try:
                outcomes.append(run_one(chance, *chance.choice(jobs)))
            except BaseException:
                outcomes.append(f"wrong: {traceback.format_exc()}")

    chances = [random.Random(f"{seed} {number}") for number in range(THREADS)]
    threads = [threading.Thread(target=work, args=[each]) for each in chances]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()


def census():
    """Once the threads that a limit has left in a stream's call have come back from it."""
    deadline = time.monotonic() + 10
    while threading.active_count() > 1 and time.monotonic() < deadline:
        time.sleep(0.01)
    has_children = False
    with suppress(ChildProcessError):
        os.waitpid(-1, os.WNOHANG)
        has_children = True
    return {
        "threads": threading.active_count(),
        "descriptors": len(os.listdir("/dev/fd")),
        "has children": has_children,
        "recursion limit": sys.getrecursionlimit(),
        "temporary files": [each.name for each in Path().glob(".*")],
    }


def main(rounds, seed):
    Path("in.txt").write_text("x\n")
    Path("pil.txt").write_text("x\n")
    os.mkfifo("fifo")
    jobs, outcomes, before = scripts(), [], census()
    soak(jobs, rounds // 2, f"{seed} warming", outcomes)
    census()
    warm = resident_memory()
    soak(jobs, rounds // 2, seed, outcomes)
    after = census()
    growth = (resident_memory() - warm) >> 20
    print(
        json.dumps({"outcomes": Counter(outcomes), "before": before, "after": after, "MB": growth})
    )


if __name__ == "__main__":
    main(int(sys.argv[1]), sys.argv[2])
