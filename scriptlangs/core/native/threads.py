"""Threads with a stack of a given size, which takes memory only as far as it is used."""

import ctypes
import sys
import threading
from collections.abc import Callable
from itertools import count

if sys.platform == "win32":
    _SIZE_IS_A_RESERVATION = 0x10000
    _kernel = ctypes.WinDLL("kernel32")
    _kernel.CreateThread.restype = ctypes.c_void_p
    _starting: dict[int, "_Thread"] = {}
    _tickets = count(1)

    @ctypes.WINFUNCTYPE(ctypes.c_uint32, ctypes.c_size_t)
    def _enter(ticket: int) -> int:
        _starting.pop(ticket).run()
        return 0

    class _Thread:
        """Here `threading` commits a whole stack at once, and refuses one of 256 MiB or more."""

        def __init__(self, target: Callable[[], None]) -> None:
            self._target = target
            self._ended = threading.Event()

        def run(self) -> None:
            try:
                self._target()
            finally:
                del self._target
                self._ended.set()

        def join(self, timeout: float) -> None:
            self._ended.wait(timeout)

    def start_daemon(target: Callable[[], None], stack_size: int) -> _Thread:
        """Raises `RuntimeError` if the system refuses."""
        thread = _starting[ticket := next(_tickets)] = _Thread(target)
        size, argument = ctypes.c_size_t(stack_size), ctypes.c_size_t(ticket)
        handle = _kernel.CreateThread(None, size, _enter, argument, _SIZE_IS_A_RESERVATION, None)
        if not handle:
            del _starting[ticket]
            raise RuntimeError("cannot start a thread")
        _kernel.CloseHandle(ctypes.c_void_p(handle))
        return thread

else:
    _stack_lock = threading.Lock()

    def start_daemon(target: Callable[[], None], stack_size: int) -> threading.Thread:
        """Raises `RuntimeError` if the system refuses."""
        thread = threading.Thread(target=target, daemon=True, name="scriptlangs native")
        with _stack_lock:
            usual = threading.stack_size(stack_size)
            try:
                thread.start()
            finally:
                threading.stack_size(usual)
        return thread
