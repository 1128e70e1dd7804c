"""Waiting for keys on Windows, whose `select` takes only sockets."""

import sys
import time
from collections.abc import Callable

from scriptlangs.core.run.context import Context

assert sys.platform == "win32"

import _winapi  # noqa: E402
import ctypes  # noqa: E402
import msvcrt  # noqa: E402

_LOOKING_SECONDS = 0.01
_SPECIAL = (b"\0", b"\xe0")  # a scan code follows


def is_console(descriptor: int) -> bool:
    """`isatty` is also true of NUL."""
    handle = ctypes.c_void_p(msvcrt.get_osfhandle(descriptor))
    return bool(ctypes.windll.kernel32.GetConsoleMode(handle, ctypes.byref(ctypes.c_ulong())))


def has_input(descriptor: int, seconds: float) -> bool:
    """Whether a read would not wait, or comes to that within the time."""
    test = msvcrt.kbhit if is_console(descriptor) else _pipe_test(descriptor)
    deadline = time.monotonic() + seconds
    while not test():
        if time.monotonic() >= deadline:
            return False
        time.sleep(_LOOKING_SECONDS)
    return True


def _pipe_test(descriptor: int) -> Callable[[], bool]:
    def test() -> bool:
        try:
            return bool(_winapi.PeekNamedPipe(msvcrt.get_osfhandle(descriptor))[0])
        except OSError:  # it has ended, or is no pipe
            return True

    return test


class ConsoleKeys:
    """Stands for the input, which a console passes on only in whole lines."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._keys = b""

    def peek(self, size: int) -> bytes:
        while not self._keys:
            if msvcrt.kbhit():
                key = msvcrt.getch()
                self._keys = b"\0" + msvcrt.getch() if key in _SPECIAL else key
            else:
                self._context.sleep(_LOOKING_SECONDS)
        return self._keys

    def read(self, size: int) -> bytes:
        keys = self.peek(size)
        self._keys = keys[size:]
        return keys[:size]
