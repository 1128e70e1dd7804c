"""The standard streams of a run."""

import errno
import io
import os
import stat
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING, Any, BinaryIO, Protocol, TypeVar

from scriptlangs.core.encodings import encode
from scriptlangs.core.errors import describe
from scriptlangs.core.run.outcomes import Abort, OutputClosed
from scriptlangs.core.run.watchdog import check, is_watched, shielded

if TYPE_CHECKING:
    from scriptlangs.core.run.blocking import Channel

_T = TypeVar("_T")

_BUFFER_SIZE = 1 << 16
_WIDE_PIPE = 1 << 20

# Passes on some of the bytes, and tells how many.
Writer = Callable[[bytes], int]
# Stands between a buffer and its `Writer`.
Interceptor = Callable[[Writer, bytes], int]


class Waiter(Protocol):
    """As `Context.wait`."""

    def __call__(self, blocking_call: Callable[[], _T], heeds_limits: bool = False) -> _T: ...


def descriptor_of(stream: Any) -> int | None:
    try:
        descriptor: int = stream.fileno()
    except (AttributeError, OSError, ValueError):
        return None
    return descriptor


def is_terminal(stream: Any) -> bool:
    with suppress(AttributeError, OSError, ValueError):
        return bool(stream.isatty())
    return False


def may_wait_for_reader(stream: Any) -> bool:
    if (descriptor := descriptor_of(stream)) is None:
        return not isinstance(stream, io.BytesIO)
    with suppress(OSError):
        return not stat.S_ISREG(os.fstat(descriptor).st_mode)
    return True


def is_closed_pipe(error: OSError, stream: Any) -> bool:
    """Whether a write failed because the reader has gone. Windows calls that invalid."""
    if sys.platform == "win32" and error.errno == errno.EINVAL:
        return may_wait_for_reader(stream)
    return isinstance(error, BrokenPipeError)


def widen_pipe(descriptor: int | None) -> None:
    """Let it hold a whole block, where the system allows that. Anything else stays as it is."""
    if descriptor is not None and sys.platform == "linux":
        import fcntl

        with suppress(OSError):
            if fcntl.fcntl(descriptor, fcntl.F_GETPIPE_SZ) < _WIDE_PIPE:
                fcntl.fcntl(descriptor, fcntl.F_SETPIPE_SZ, _WIDE_PIPE)


def _wait_until_ready(stream: Any, writing: bool) -> None:
    """For a descriptor that another program has left in non-blocking mode."""
    from scriptlangs.core.run.blocking import wait_until_ready

    wait_until_ready(stream.fileno(), writing)


def _channel(stream: BinaryIO) -> "Channel":
    from scriptlangs.core.run.blocking import Channel

    return Channel(stream)


class Output:
    """A buffered stream of bytes. A failed write ends the run.

    `write` is the buffer's own C method unless every write must show at once (a terminal, or
    standard error), so generated code can bind it to a local name.
    """

    def __init__(self, stream: BinaryIO, after: "Output | None" = None) -> None:
        """`after` makes this stream unbuffered, and keeps it in order with that one."""
        self.stream = stream
        self.is_terminal = is_terminal(stream)
        self._after = after
        self._sink = _Sink(stream, after.stream if after else None)
        self._buffer = io.BufferedWriter(self._sink, _BUFFER_SIZE)
        self.write: Callable[[bytes], object] = (
            self._write_now if after or self.is_terminal else self._buffer.write
        )

    def write_text(self, text: str) -> None:
        """Write UTF-8."""
        try:
            self.write(text.encode())
        except UnicodeEncodeError:
            self.write(encode(text))

    def flush(self) -> None:
        if not self._sink.has_failed:
            self._buffer.flush()

    def give_up(self) -> None:
        """Drop all further output, without waiting for another thread that is writing."""
        self._sink.has_failed = True

    def outlast_reader(self) -> None:
        """For a run whose work lies elsewhere: a closed pipe does not end it."""
        self._sink.outlasts_reader = True

    def intercept(self, interceptor: Interceptor | None) -> None:
        self._sink.interceptor = interceptor

    def _write_now(self, data: bytes) -> None:
        if self._after:
            self._after.flush()
        self._buffer.write(data)
        self._buffer.flush()


class _Sink(io.RawIOBase):
    """Passes bytes on to a stream that it does not own, and drops them once that has failed."""

    def __init__(self, stream: BinaryIO, main: BinaryIO | None) -> None:
        """Standard error is given the `main` output."""
        self._stream = stream
        self._main = main
        self._channel: Channel | None = None
        self.has_failed = self.outlasts_reader = False
        self.interceptor: Interceptor | None = None

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        return self.interceptor(self._write, data) if self.interceptor else self._write(data)

    def _write(self, data: Any) -> int:
        if self.has_failed:
            return len(data)
        with shielded():
            check()
            try:
                while (written := self._attempt(data)) is None:
                    if not isinstance(self._stream, io.RawIOBase):
                        return len(data)
                    _wait_until_ready(self._stream, writing=True)
            except OSError as error:
                self.has_failed = True
                if is_closed_pipe(error, self._stream) and self.outlasts_reader:
                    return len(data)
                if is_closed_pipe(error, self._stream) and self._is_main():
                    raise OutputClosed from None
                raise Abort(f"cannot write the output: {describe(error)}") from None
            except BaseException:
                # After a signal or a limit, a last flush would only block again.
                self.has_failed = not is_terminal(self._stream)
                raise
            return written

    def _attempt(self, data: Any) -> int | None:
        if not is_watched():
            return self._send(data)
        self._channel = self._channel or _channel(self._stream)
        return self._channel.write(self._send, data)

    def _send(self, data: Any) -> int | None:
        written: int | None = self._stream.write(data)
        self._stream.flush()
        return written

    def _is_main(self) -> bool:
        """If only the reader of the errors has gone, someone still expects all of the output."""
        if self._main is None or self._main is self._stream:
            return True
        own, main = descriptor_of(self._stream), descriptor_of(self._main)
        return own is not None and main is not None and os.path.sameopenfile(own, main)


def open_input(stream: BinaryIO, wait: Waiter) -> io.BufferedReader:
    """A buffered reader whose every read of `stream` goes through `wait`."""
    return io.BufferedReader(Tap(stream, wait), _BUFFER_SIZE)


class Tap(io.RawIOBase):
    """Takes whatever a stream has ready, without waiting for a full buffer."""

    def __init__(self, stream: BinaryIO, wait: Waiter) -> None:
        self.switch_to(stream)
        self._wait = wait
        # What has been put back, and comes before the rest of the stream.
        self.returned = io.BytesIO()
        # While this is set, the input seems to end after what has been put back.
        self.is_shut = False

    def switch_to(self, stream: BinaryIO) -> None:
        self.stream = stream
        self._read = getattr(stream, "read1", stream.read)
        self._channel: Channel | None = None

    def readable(self) -> bool:
        return True

    def isatty(self) -> bool:
        return is_terminal(self.stream)

    def fileno(self) -> int:
        return self.stream.fileno()

    def readinto(self, buffer: Any) -> int:
        if (size := self.returned.readinto(buffer)) or self.is_shut:
            return size
        try:
            data = self._wait(partial(self._receive, len(buffer)), heeds_limits=True)
        except OSError as error:
            raise Abort(f"cannot read the input: {describe(error)}") from None
        buffer[: len(data)] = data
        return len(data)

    def _receive(self, size: int) -> bytes:
        with shielded():
            check()
            while (data := self._attempt(size)) is None:
                _wait_until_ready(self.stream, writing=False)
            return data

    def _attempt(self, size: int) -> bytes | None:
        if not is_watched():
            return self._read(size)
        self._channel = self._channel or _channel(self.stream)
        return self._channel.read(self._read, size)
