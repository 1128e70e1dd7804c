"""The debugger's terminal interface."""

import signal
from collections.abc import Sequence
from contextlib import closing

from scriptlangs.cli.debugger.commands import Interpreter
from scriptlangs.cli.debugger.console import Console, open_terminal
from scriptlangs.cli.process import enforcing
from scriptlangs.cli.scripts import (
    Options,
    choose_language,
    load_script,
    make_run_context,
    read_script,
)
from scriptlangs.core.debug.debugger import Debugger, Resume, Stop
from scriptlangs.core.errors import UsageError
from scriptlangs.core.run.context import Context
from scriptlangs.core.run.outcomes import RunError


def read_commands(path: str) -> list[str]:
    """Without blank lines and comments."""
    if path == "-":
        raise UsageError("standard input is the script's; give -x a file")
    lines = (each.strip() for each in read_script(path).text.split("\n"))
    return [each for each in lines if each and not each.startswith("#")]


def load_debugger(
    path: str | None, code: str | None, args: Sequence[str], given: Options
) -> tuple[Debugger, Context]:
    """For a run on the process's own streams."""
    if given.get("engine") not in (None, "auto", "python"):
        raise UsageError("the debugger runs a script on the Python engine; leave out --engine")
    driver, source = load_script(path, code, given)
    context = make_run_context(given, args)
    adapter = choose_language(given.get("lang"), path).debug_adapter()
    return Debugger(adapter, driver, source, context), context


def debug_script(
    path: str | None,
    code: str | None,
    args: Sequence[str],
    given: Options,
    planned: Sequence[str] | None,
    is_batch: bool,
) -> int:
    """The `planned` commands come first, and then those typed at the terminal."""
    debugger, context = load_debugger(path, code, args, given)
    terminal = None if is_batch else open_terminal()
    if terminal is None and planned is None:
        raise UsageError("there is no terminal to take commands from; give -x FILE or --ex COMMAND")
    with closing(Console(terminal, planned or (), context)) as console, enforcing(context):
        return _run(debugger, console)


def _run(debugger: Debugger, console: Console) -> int:
    interpreter = Interpreter(debugger, console)
    resume = Resume("continue")

    def stopped(stop: Stop) -> Resume:
        nonlocal resume
        resume = interpreter.stopped(stop)
        if stop.error or resume.how in ("detach", "quit"):  # no stop can follow
            signal.signal(signal.SIGINT, usual)
        return resume

    usual = signal.signal(signal.SIGINT, lambda number, frame: debugger.interrupt(frame))
    try:
        status = debugger.run(stopped)
    except RunError as error:
        if not console.has_shown(error):
            raise
        status = error.status
    finally:
        signal.signal(signal.SIGINT, usual)
    if resume.how not in ("quit", "detach"):
        console.say(f"The script has ended with status {status}.")
    return status
