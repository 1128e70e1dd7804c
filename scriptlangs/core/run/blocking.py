"""Calls that may block, made so that a limit can end them. Only for a thread under a watchdog.

A descriptor is polled, so nothing is left under way and no input is lost. Any other call is made by
a second thread, which a limit leaves behind until that call returns.
"""

import errno
import io
import os
import select
import stat
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any, BinaryIO, TypeVar, cast

from scriptlangs.core.run.limits import POLL_SECONDS
from scriptlangs.core.run.outcomes import Abort
from scriptlangs.core.run.watchdog import check, heed, hold, is_watched, shielded

_T = TypeVar("_T")
_Answer = SimpleQueue[tuple[Any, BaseException | None]]

# So long past a limit, a slow reader still gets what the script has written.
_LAST_WRITE_SECONDS = 0.1
_BUFFERED = (io.BufferedReader, io.BufferedWriter, io.BufferedRandom)


class _Errands:
    """The second thread. It is the same for all of a run's calls, as C libraries may require."""

    def __init__(self) -> None:
        self.closed = False
        self._is_busy = False
        self._calls: SimpleQueue[tuple[Callable[[], Any], _Answer] | None] = SimpleQueue()
        self._thread = threading.Thread(target=self._work, daemon=True, name="scriptlangs waiting")
        try:
            self._thread.start()
        except RuntimeError:
            raise Abort("the system refuses a thread to wait in") from None

    def call(self, function: Callable[[], _T], grace: float) -> _T:
        answer: _Answer = SimpleQueue()
        self._is_busy = True
        self._calls.put((function, answer))
        try:
            while (outcome := _soon(answer)) is None:
                heed(grace)
        except BaseException:
            self.close()
            raise
        self._is_busy = False
        result: _T
        result, error = outcome
        if error:
            raise error
        return result

    def close(self) -> None:
        self.closed = True
        self._calls.put(None)
        if not self._is_busy:
            self._thread.join()

    def _work(self) -> None:
        while errand := self._calls.get():
            try:
                errand[1].put((errand[0](), None))
            except BaseException as error:
                errand[1].put((None, error))
            del errand


def _soon(answer: _Answer) -> tuple[Any, BaseException | None] | None:
    with suppress(Empty):
        return answer.get(timeout=POLL_SECONDS)
    return None


_current = threading.local()


def call_aside(function: Callable[[], _T], grace: float = 0.0) -> _T:
    """Make any call in the second thread."""
    with shielded():
        errands: _Errands | None = getattr(_current, "errands", None)
        if errands is None or errands.closed:
            errands = _current.errands = hold(_Errands())
        return errands.call(function, grace)


def _is_ready(descriptor: int, writing: bool, seconds: float) -> bool:
    if sys.platform == "linux":  # `select` takes only low descriptors, and macOS polls no terminal
        poll = select.poll()
        poll.register(descriptor, select.POLLOUT if writing else select.POLLIN)
        return bool(poll.poll(seconds * 1000))
    wanted = ([], [descriptor]) if writing else ([descriptor], [])
    return any(select.select(*wanted, [], seconds))


def wait_until_ready(descriptor: int, writing: bool = False) -> None:
    while not _is_ready(descriptor, writing, POLL_SECONDS):
        heed(_LAST_WRITE_SECONDS if writing else 0.0)


class Channel:
    """Reads or writes a stream that may wait for another program. Call it under a shield."""

    def __init__(self, stream: BinaryIO) -> None:
        self._stream = stream
        self._is_plain = type(stream) is io.BytesIO  # it does not wait, or heeds limits itself
        self._polled: int | None = None
        self._may_have_buffered = type(stream) in _BUFFERED
        raw = stream.raw if type(stream) in _BUFFERED else stream  # type: ignore[attr-defined]
        with suppress(OSError, ValueError):
            if isinstance(raw, _Device):
                self._is_plain = True
            elif type(raw) is io.FileIO:
                self._is_plain = stat.S_ISREG(os.fstat(raw.fileno()).st_mode)
                self._polled = None if sys.platform == "win32" else raw.fileno()

    def read(self, read: Callable[[int], bytes | None], size: int) -> bytes | None:
        if self._is_plain:
            return read(size)
        if self._polled is None:
            return call_aside(lambda: read(size))
        data = None
        if self._may_have_buffered and not _is_ready(self._polled, False, 0):
            data = read_without_waiting(self._stream, size)
        if not data:
            wait_until_ready(self._polled)
            data = read(size)
        self._may_have_buffered &= len(data or b"") == size
        return data

    def write(self, write: Callable[[Any], int | None], data: Any) -> int | None:
        if self._is_plain:
            return write(data)
        if self._polled is None:
            copy = bytes(data)  # the caller's buffer does not outlast this call
            return call_aside(lambda: write(copy), _LAST_WRITE_SECONDS)
        wait_until_ready(self._polled, writing=True)
        return write(data[: select.PIPE_BUF])


def read_without_waiting(stream: Any, size: int = -1) -> bytes:
    """What a buffered stream on a descriptor has, in its buffer or else in the system's."""
    was_blocking = os.get_blocking(descriptor := stream.fileno())
    os.set_blocking(descriptor, False)
    try:
        return stream.read1(size) or b""
    finally:
        os.set_blocking(descriptor, was_blocking)


class _Device(io.FileIO):
    """A named pipe or a device that the run has opened."""

    def readinto(self, buffer: Any) -> int:
        if is_watched():
            check()
            wait_until_ready(self.fileno())
        return super().readinto(buffer)

    # These two go through `readinto`, which those of `FileIO` do not.
    read = io.RawIOBase.read  # type: ignore[assignment]
    readall = io.RawIOBase.readall

    def write(self, data: Any) -> int:
        with shielded():
            if not is_watched():
                return super().write(data)
            rest = memoryview(data)
            while rest:
                wait_until_ready(self.fileno(), writing=True)
                rest = rest[super().write(rest[: select.PIPE_BUF]) :]
                heed(_LAST_WRITE_SECONDS)
            return len(data)


def open_device(name: str, mode: str, buffering: int) -> BinaryIO:
    """Opening a named pipe waits for its other end. Call this under a shield."""
    if sys.platform != "linux":  # elsewhere, a pipe that has yet to get a writer counts as ended
        return call_aside(lambda: cast(BinaryIO, open(name, mode, buffering)))
    while True:
        try:
            raw = _Device(
                name, mode, opener=lambda path, flags: os.open(path, flags | os.O_NONBLOCK)
            )
            break
        except OSError as error:
            if error.errno != errno.ENXIO or not stat.S_ISFIFO(os.stat(name).st_mode):
                raise
        heed()
        time.sleep(POLL_SECONDS)
    os.set_blocking(raw.fileno(), True)
    if not buffering:
        return raw
    try:
        if "+" in mode:
            return io.BufferedRandom(raw)
        return io.BufferedReader(raw) if "r" in mode else io.BufferedWriter(raw)
    except OSError:
        raw.close()
        raise
