"""The run itself: its arguments, its environment, its clock and its end."""

import time
from typing import NoReturn

from scriptlangs.core.run.outcomes import Exit, RunError
from scriptlangs.pascal.library import system
from scriptlangs.pascal.library.turbo.paths import with_separator
from scriptlangs.pascal.runtime.exceptions import Raised
from scriptlangs.pascal.runtime.machine import Machine

argument_count = system.argument_count
environment = system.environment
sleep = system.delay


def argument(machine: Machine, number: int) -> bytes:
    return system.argument(machine, number) if number >= 0 else b""


def halt(machine: Machine, status: int) -> NoReturn:
    machine.exitcode[0] = status
    raise Exit(min(status, 255) & 255)


def run_error(number: int) -> NoReturn:
    """It is not a `Fault`, since no program can catch it."""
    error = RunError(f"the program called runerror({number})")
    error.status = min(number, 255)
    raise error


def check(condition: bool, message: bytes) -> None:
    if not condition:
        error = Raised("EAssertionFailed", message or b"Assertion failed")
        error.number = 227
        raise error


def abort() -> NoReturn:
    raise Raised("EAbort", b"Operation aborted")


def milliseconds() -> int:
    return time.monotonic_ns() // 1_000_000


def milliseconds32() -> int:
    return milliseconds() % 2**32


def temporary_folder(machine: Machine) -> bytes:
    found = (environment(machine, name) for name in (b"TEMP", b"TMP", b"TMPDIR"))
    return with_separator(next(filter(None, found), b"/tmp"))
