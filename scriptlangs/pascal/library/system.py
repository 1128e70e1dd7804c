"""Control of the run, the clock, the environment, and what only DOS or Windows could do."""

import os
import time
from importlib import import_module
from typing import NoReturn

from scriptlangs.core.run.outcomes import Exit, RunError
from scriptlangs.pascal.model.builtins import FEATURES, PLATFORMS
from scriptlangs.pascal.runtime.failures import Failure, shown, trappable
from scriptlangs.pascal.runtime.machine import Machine

_DRIVERS = {"odbc": "pyodbc", "mysql": "pymysql"}
_DENIED_IN_A_SANDBOX = ("calldll", "popen", *_DRIVERS)


def halt(machine: Machine, status: int | None = None) -> NoReturn:
    raise Exit(machine.exitcode[0] if status is None else status)


def set_exit_code(machine: Machine, status: int) -> None:
    machine.exitcode[0] = status


def check(condition: bool) -> None:
    if not condition:
        raise RunError("the assertion failed")


def trap_errors(machine: Machine, on: bool) -> None:
    machine.is_trapping = on


def last_error(machine: Machine) -> int:
    code, machine.last_error = machine.last_error, 0
    return code


def argument_count(machine: Machine) -> int:
    return len(machine.context.args)


def argument(machine: Machine, number: int) -> bytes:
    words = ["scriptlangs", machine.filename, *machine.context.args]
    return os.fsencode(words[number + 1]) if 0 <= number + 1 < len(words) else b""


def environment(machine: Machine, name: bytes) -> bytes:
    return os.fsencode(machine.context.getenv(os.fsdecode(name)) or "")


def date() -> tuple[int, ...]:
    now = time.localtime()
    return now.tm_year, now.tm_mon, now.tm_mday, (now.tm_wday + 1) % 7


def time_of_day() -> tuple[int, ...]:
    return time.localtime()[3:6]


def sleep(machine: Machine, seconds: int) -> None:
    machine.context.sleep(seconds)


def delay(machine: Machine, milliseconds: int) -> None:
    machine.context.sleep(milliseconds / 1000)


def platform() -> int:
    return PLATFORMS.index("linux")


def is_unix() -> bool:
    return True


def version() -> int:
    return 0x050200


def supported(machine: Machine, feature: int) -> bool:
    name = FEATURES[feature - 1] if 0 < feature <= len(FEATURES) else None
    if name in (None, "idispatch", "intr"):
        return False
    if machine.context.policy.sandbox and name in _DENIED_IN_A_SANDBOX:
        return False
    if name in _DRIVERS:
        try:
            import_module(_DRIVERS[name])
        except ImportError:
            return False
    return True


def stop_service_event() -> int:
    return 0


@trappable(0)
def wait(machine: Machine, *arguments: int) -> int:
    raise Failure("ObjectGenericFailure", "'wait' needs the services of Windows")


@trappable(False)
def create_object(machine: Machine, name: bytes) -> bool:
    message = f"cannot create {shown(name)}: COM objects exist only on Windows"
    raise Failure("ObjectCreateFailure", message, "test supported(feature_idispatch) first")


@trappable(False)
def use_object(machine: Machine, name: bytes) -> bool:
    message = f"cannot use {shown(name)}: COM objects exist only on Windows"
    raise Failure("ObjectGenericFailure", message)


@trappable()
def interrupt(machine: Machine, *arguments: object) -> None:
    message = "processor interrupts can be called only on DOS"
    raise Failure("ObjectGenericFailure", message, "test supported(feature_intr) first")
