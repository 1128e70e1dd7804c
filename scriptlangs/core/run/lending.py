"""Lends a run's standard input to a command, together with what the run has read ahead.

A file is wound back. A pipe cannot be, so the command gets a new one, and what it leaves there is
put back. Any other stream is first turned into a file or a pipe.
"""

import io
import os
import select
import stat
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO

from scriptlangs.core.run.blocking import read_without_waiting
from scriptlangs.core.run.context import Context
from scriptlangs.core.run.lookahead import put_back, take_buffered, tap_of

_BLOCK_SIZE = 1 << 16
# How long the end of a run waits for a read of the caller's stream that is under way.
_LAST_READ_SECONDS = 0.1


@contextmanager
def lend_input(context: Context) -> Iterator[int | None]:
    """Gives the descriptor for the command, or None for the run's own. Raises `OSError`."""
    if context.stdin.isatty():  # a command needs the terminal itself
        yield None
        return
    stream = _as_system_stream(context)
    if stream is None:
        yield None
        return
    source = stream.fileno()
    is_file = stat.S_ISREG(os.fstat(source).st_mode)
    if not is_file and sys.platform == "win32":  # which cannot poll a pipe
        yield None
        return
    unread = take_buffered(context) + _take_own_buffer(stream, is_file)
    if not unread or (is_file and _wind_back(source, len(unread))):
        yield None
        return
    relay = _Relay(unread, source)
    try:
        yield relay.outlet
    finally:
        put_back(context, relay.stop())


def _as_system_stream(context: Context) -> BinaryIO | None:
    """The input as a stream whose descriptor has its very bytes; None if it is used up."""
    tap = tap_of(context)
    if isinstance(tap.stream, io.BytesIO):
        put_back(context, rest := take_buffered(context) + tap.stream.read())
        if not rest:
            return None
        with suppress(OSError):
            tap.switch_to(_spool(context, rest))
            take_buffered(context)
    if not isinstance(getattr(tap.stream, "raw", tap.stream), io.FileIO):
        tap.switch_to(context.cleanup.enter_context(_Pump(tap.stream)))
    return tap.stream


def _spool(context: Context, data: bytes) -> BinaryIO:
    """A file, in which a command that has read too far can step back."""
    import tempfile

    file = context.cleanup.enter_context(tempfile.TemporaryFile(buffering=0))  # noqa: SIM115
    _write_all(file.fileno(), data)
    file.seek(0)
    return file


def _take_own_buffer(stream: BinaryIO, is_file: bool) -> bytes:
    """What the buffer of a library caller's stream holds, without waiting for more."""
    if (read := getattr(stream, "read1", None)) is None:
        return b""
    return read() or b"" if is_file else read_without_waiting(stream)


def _wind_back(descriptor: int, count: int) -> bool:
    with suppress(OSError):
        os.lseek(descriptor, -count, os.SEEK_CUR)
        return True
    return False


def _write_all(descriptor: int, data: bytes) -> None:
    rest = memoryview(data)
    while rest:
        rest = rest[os.write(descriptor, rest) :]


class _Relay:
    """A pipe that is fed `first` and then what arrives from `source`, until it is stopped."""

    def __init__(self, first: bytes, source: int) -> None:
        self.outlet, inlet = os.pipe()
        stopped, self._running = os.pipe()
        threading.Thread(target=_feed, args=(inlet, first, source, stopped), daemon=True).start()

    def stop(self) -> bytes:
        """Gives all that was taken from the source and not read from the outlet."""
        os.close(self._running)
        with open(self.outlet, "rb") as outlet:
            return outlet.read()


def _feed(inlet: int, data: bytes, source: int, stopped: int) -> None:
    """It reads only what is ready, so no read outlasts the command and takes the script's input."""
    poll = select.poll()
    poll.register(source, select.POLLIN)
    poll.register(stopped, select.POLLIN)
    try:
        with suppress(OSError):  # the run meets a faulty source again when it reads on
            while data:
                _write_all(inlet, data)
                data = b"" if stopped in dict(poll.poll()) else os.read(source, _BLOCK_SIZE)
    finally:
        os.close(inlet)
        os.close(stopped)


class _Pump(io.FileIO):
    """A pipe into which a thread copies a stream that only Python can read."""

    def __init__(self, stream: BinaryIO) -> None:
        outlet, inlet = os.pipe()
        super().__init__(outlet, "rb")
        self._failure: Exception | None = None
        self._copier = threading.Thread(target=self._copy, args=(stream, inlet), daemon=True)
        self._copier.start()

    def _copy(self, stream: BinaryIO, inlet: int) -> None:
        read = getattr(stream, "read1", stream.read)
        try:
            while data := read(_BLOCK_SIZE):
                _write_all(inlet, data)
        except Exception as failure:
            self._failure = failure
        finally:
            os.close(inlet)

    def read(self, size: int | None = -1, /) -> bytes:
        data = super().read(size)
        if not data and self._failure:
            raise self._failure
        return data

    def close(self) -> None:
        super().close()
        self._copier.join(_LAST_READ_SECONDS)
