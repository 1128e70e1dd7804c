"""Raises an exception in another thread, unless that stands where one would do harm."""

import ctypes
import gc
import operator
import sys
import threading
from functools import partial
from itertools import compress
from types import CodeType, FrameType

# An import is never further below the code that it runs.
_FRAMES_SEARCHED = 200
_lock = threading.Lock()


class Raiser:
    """Made by the thread that is to get `error`. Frames below one of `bottom` are its host's."""

    def __init__(self, error: type[BaseException], bottom: CodeType) -> None:
        self._top_of = operator.methodcaller("get", threading.get_ident())
        self._bottom = bottom
        thread = ctypes.c_ulong(threading.get_ident())
        self._raise = partial(
            ctypes.pythonapi.PyThreadState_SetAsyncExc, thread, ctypes.py_object(error)
        )

    def attempt(self, in_any_code: bool) -> bool:
        """Never in an import, whose locks would stay taken, and by default only in our own code."""
        with _lock:
            # Python 3.11 can deadlock if it collects garbage while it lists the frames.
            pauses = sys.version_info < (3, 12) and gc.isenabled()
            try:
                if pauses:
                    gc.disable()
                top = self._top_of(sys._current_frames())
                is_fit = top and (in_any_code or _is_ours(top)) and not self._is_importing(top)
                return bool(is_fit) and self._raise_if_still_in(top)
            finally:
                if pauses:
                    gc.enable()

    def _is_importing(self, frame: FrameType | None) -> bool:
        for _ in range(_FRAMES_SEARCHED):
            if frame is None or frame.f_code is self._bottom:
                break
            if frame.f_code.co_filename.startswith("<frozen importlib"):
                return True
            frame = frame.f_back
        return False

    def _raise_if_still_in(self, top: FrameType) -> bool:
        """All of it happens within `any`, in C, so the thread cannot move on meanwhile."""
        now = map(self._top_of, map(operator.call, [sys._current_frames]))
        return any(map(operator.call, compress([self._raise], map(operator.is_, [top], now))))


def _is_ours(frame: FrameType) -> bool:
    code, module = frame.f_code, str(frame.f_globals.get("__name__"))
    is_own_module = module.startswith("scriptlangs.") and code.co_name != "__del__"
    return is_own_module or code.co_filename == "<script>"
