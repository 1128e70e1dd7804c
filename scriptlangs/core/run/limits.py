"""Time and memory limits, and cancellation.

A watchdog thread raises an exception in the running thread, so generated code holds no checks and
a run without limits starts no thread.
"""

import os
import re
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any, NamedTuple, TypeVar

from scriptlangs.core.errors import UsageError
from scriptlangs.core.run.outcomes import Abort

_T = TypeVar("_T")

POLL_SECONDS = 0.01
# An interruption can be swallowed, by a finalizer for one, so it is repeated.
_REPEAT_SECONDS = 1.0
_UNITS = {"": 1, "K": 1 << 10, "M": 1 << 20, "G": 1 << 30, "T": 1 << 40}


class Limits(NamedTuple):
    timeout: float | None = None
    max_memory: int | None = None
    cancel: threading.Event | None = None

    @property
    def apply(self) -> bool:
        return any(limit is not None for limit in self)

    @property
    def out_of_time(self) -> str:
        return f"the time limit of {self.timeout:g} s was exceeded"

    @property
    def out_of_memory(self) -> str:
        if self.max_memory is None:
            return "out of memory"
        size = self.max_memory
        unit = next(unit for unit in reversed(_UNITS) if size % _UNITS[unit] == 0)
        return f"the memory limit of {size // _UNITS[unit]}{unit or ' bytes'} was exceeded"


def make_limits(
    timeout: float | None, max_memory: int | str | None, cancel: threading.Event | None = None
) -> Limits:
    """Checked limits. A size is in bytes, or text such as "200M"."""
    if timeout is not None and not 0 < timeout < 1e8:
        raise UsageError("the time limit must be a positive number of seconds, under three years")
    if isinstance(max_memory, str):
        size = re.fullmatch(r"(\d{1,15}(?:\.\d+)?) ?([KMGT]?)(?:I?B)?", max_memory.strip().upper())
        if not size:
            raise UsageError(f"'{max_memory}' is not a size; write it as 500K, 200M or 2G")
        max_memory = int(float(size[1]) * _UNITS[size[2]])
    if max_memory is not None and max_memory <= 0:
        raise UsageError("the memory limit must be positive")
    return Limits(timeout, max_memory, cancel)


class Interruption(Abort):
    """Raised by the watchdog, which can pass no message; `Watchdog.reason` has it."""


class Watchdog:
    """Holds one call, made by the thread that creates it, to the limits."""

    def __init__(self, limits: Limits) -> None:
        import ctypes

        self.reason = ""
        self._limits = limits
        self._lock = threading.Lock()
        self._done = threading.Event()
        self._deadline = time.monotonic() + (limits.timeout or float("inf"))
        self._memory_ceiling = limits.max_memory and resident_memory() + limits.max_memory
        thread, error = ctypes.c_ulong(threading.get_ident()), ctypes.py_object(Interruption)
        self._interrupt = partial(ctypes.pythonapi.PyThreadState_SetAsyncExc, thread, error)

    def call(self, function: Callable[[], _T]) -> _T:
        """Raises `Interruption` at a limit, and never after it has returned."""
        if reason := self._exceeded():
            self.reason = reason
            raise Interruption
        try:
            try:
                threading.Thread(target=self._watch, daemon=True).start()
                return function()
            finally:
                self._stop()
        except Interruption:
            self._stop()  # the first attempt may itself have been interrupted
            raise

    @contextmanager
    def uncharged(self) -> Iterator[None]:
        ceiling, self._memory_ceiling = self._memory_ceiling, None
        room = ceiling and ceiling - resident_memory()
        try:
            yield
        finally:
            self._memory_ceiling = None if room is None else resident_memory() + room

    @contextmanager
    def paused(self) -> Iterator[None]:
        left, self._deadline = self._deadline - time.monotonic(), float("inf")
        try:
            yield
        finally:
            self._deadline = time.monotonic() + left

    def _stop(self) -> None:
        with self._lock:
            self._done.set()
        self._done.is_set()  # any call into Python delivers an interruption that is still pending

    def _watch(self) -> None:
        pause = POLL_SECONDS
        while not self._done.wait(pause):
            if reason := self.reason or self._exceeded():
                with self._lock:
                    if not self._done.is_set():
                        self.reason = reason
                        self._interrupt()
                pause = _REPEAT_SECONDS

    def _exceeded(self) -> str | None:
        if self._limits.cancel and self._limits.cancel.is_set():
            return "the run was cancelled"
        if time.monotonic() > self._deadline:
            return self._limits.out_of_time
        if (ceiling := self._memory_ceiling) and resident_memory() > ceiling:
            return self._limits.out_of_memory
        return None


def call_interruptibly(function: Callable[[], _T]) -> _T:
    """Make a blocking call in another thread, so that the watchdog can reach this one."""
    outcome: list[tuple[Any, BaseException | None]] = []
    finished = threading.Lock()
    finished.acquire()

    def work() -> None:
        try:
            outcome.append((function(), None))
        except BaseException as error:
            outcome.append((None, error))
        finished.release()

    threading.Thread(target=work, daemon=True).start()
    while not finished.acquire(timeout=POLL_SECONDS):
        pass
    result: _T
    result, error = outcome[0]
    if error:
        raise error
    return result


def resident_memory() -> int:
    """The bytes that the process holds in memory; its peak where the system tells only that."""
    try:
        with open("/proc/self/statm", "rb") as file:
            return int(file.read().split()[1]) * os.sysconf("SC_PAGE_SIZE")
    except OSError:
        if sys.platform == "win32":
            raise UsageError("a memory limit is not available on Windows") from None
        import resource

        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        return peak if sys.platform == "darwin" else peak * 1024
