"""Room on Python's call stack while a script compiles or runs.

Calls between Python functions use no C stack, which makes a great depth safe; a runtime that
recurses through C (a callback, `__call__`) must count its own depth. A host's code makes no such
promise, and the recursion limit is the whole process's. So the library leaves it alone, and adds
to the count of calls that CPython keeps for the running thread.
"""

import sys
import threading
from functools import cache
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ctypes import c_int

MAX_FRAMES = 410_000

# The count lies among this many integers at the start of a thread's state.
_SEARCHED = 24


class _Thread(threading.local):
    is_deep = False
    lent = 0  # what has been added to `calls_left`
    calls_left: "c_int | None" = None


class _Process:
    """The limit is raised while any thread needs that, and put back by the last one out."""

    def __init__(self) -> None:
        self.is_ours = False
        self._lock = threading.Lock()
        self._users = self._usual = 0

    def count(self, change: int) -> None:
        with self._lock:
            if not self._users:
                self._usual = sys.getrecursionlimit()
            self._users += change
            sys.setrecursionlimit(max(self._usual, MAX_FRAMES if self._users else 0))


_thread, _process = _Thread(), _Process()


def take_over() -> None:
    """For the command, which has no host, and is spared the import of `ctypes`."""
    _process.is_ours = True


class _Depth:
    """It restores by totals, so the outermost makes up for one that a limit kept from ending."""

    def __init__(self, is_deep: bool) -> None:
        self._is_deep = is_deep

    def __enter__(self) -> None:
        self._before = _thread.is_deep, _thread.lent
        if self._is_deep == _thread.is_deep:
            return
        if (left := _calls_left()) is not None:
            spare = max(left.value - sys.getrecursionlimit(), 0)
            _lend(_thread.lent + (MAX_FRAMES if self._is_deep else -spare))
        elif self._is_deep:
            _process.count(1)
        else:
            return
        _thread.is_deep = self._is_deep

    def __exit__(self, *_: object) -> None:
        was_deep, lent = self._before
        if _thread.calls_left is not None:
            _lend(lent)
        elif _thread.is_deep and not was_deep:
            _process.count(-1)
        _thread.is_deep = was_deep


def deep_stack() -> _Depth:
    return _Depth(True)


def usual_stack() -> _Depth:
    """For the host's code, called by a script: it gets the room that the recursion limit gives."""
    return _Depth(False)


def _lend(total: int) -> None:
    if _thread.calls_left is not None:
        _thread.calls_left.value += total - _thread.lent
        _thread.lent = total


def _calls_left() -> "c_int | None":
    if _thread.calls_left is None and not _process.is_ours and (offset := _offset()) is not None:
        from ctypes import c_int

        _thread.calls_left = c_int.from_address(_state_address() + offset)
    return _thread.calls_left


def _state_address() -> int:
    import ctypes

    address: int = ctypes.PYFUNCTYPE(ctypes.c_void_p)(("PyThreadState_Get", ctypes.pythonapi))()
    return address


@cache
def _offset() -> int | None:
    """Of the one integer that falls with each call and stands before the limit; else None."""
    try:
        from ctypes import c_int, sizeof

        integers = (c_int * _SEARCHED).from_address(_state_address())
    except (ImportError, AttributeError):
        return None

    def seen_from(depth: int) -> list[int]:
        return seen_from(depth - 1) if depth else list(integers)

    near, far = seen_from(0), seen_from(7)
    found = [
        index
        for index in range(_SEARCHED - 1)
        if near[index] - far[index] == 7 and near[index + 1] == sys.getrecursionlimit()
    ]
    return found[0] * sizeof(c_int) if len(found) == 1 else None
