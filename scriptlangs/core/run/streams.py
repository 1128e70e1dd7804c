"""The standard streams of a run."""

import io
import os
import stat
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any, BinaryIO

from scriptlangs.core.encodings import encode
from scriptlangs.core.errors import describe
from scriptlangs.core.run.outcomes import Abort, OutputClosed

_BUFFER_SIZE = 1 << 16
_WIDE_PIPE = 1 << 20

# Passes on some of the bytes, and tells how many.
Writer = Callable[[bytes], int]
# Stands between a buffer and its `Writer`.
Interceptor = Callable[[Writer, bytes], int]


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


def takes_at_once(stream: Any, size: int) -> bool:
    """Whether writing so many bytes is sure not to wait for a reader."""
    if (descriptor := descriptor_of(stream)) is None or sys.platform == "win32":
        return False
    import select

    with suppress(OSError, ValueError):
        return size <= select.PIPE_BUF and bool(select.select([], [descriptor], [], 0)[1])
    return False


def widen_pipe(descriptor: int | None) -> None:
    """Let it hold a whole block, where the system allows that. Anything else stays as it is."""
    if descriptor is not None and sys.platform == "linux":
        import fcntl

        with suppress(OSError):
            if fcntl.fcntl(descriptor, fcntl.F_GETPIPE_SZ) < _WIDE_PIPE:
                fcntl.fcntl(descriptor, fcntl.F_SETPIPE_SZ, _WIDE_PIPE)


def _wait_until_ready(readers: list[Any], writers: list[Any]) -> None:
    """For a descriptor that another program has left in non-blocking mode."""
    import select

    select.select(readers, writers, [])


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
        self._sink = _Sink(stream)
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
        self._buffer.flush()

    def intercept(self, interceptor: Interceptor | None) -> None:
        self._sink.interceptor = interceptor

    def _write_now(self, data: bytes) -> None:
        if self._after:
            self._after.flush()
        self._buffer.write(data)
        self._buffer.flush()


class _Sink(io.RawIOBase):
    """Passes bytes on to a stream that it does not own, and drops them once that has failed."""

    def __init__(self, stream: BinaryIO) -> None:
        self._stream = stream
        self._failed = False
        self.interceptor: Interceptor | None = None

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        return self.interceptor(self._write, data) if self.interceptor else self._write(data)

    def _write(self, data: Any) -> int:
        if self._failed:
            return len(data)
        try:
            written: int | None = self._stream.write(data)
            self._stream.flush()
        except OSError as error:
            self._failed = True
            if isinstance(error, BrokenPipeError):
                raise OutputClosed from None
            raise Abort(f"cannot write the output: {describe(error)}") from None
        except BaseException:
            # After a signal or a limit, a last flush would only block again.
            self._failed = not is_terminal(self._stream)
            raise
        if written is None and isinstance(self._stream, io.RawIOBase):
            _wait_until_ready([], [self._stream])
            return self._write(data)
        return len(data) if written is None else written


def open_pipe_output(
    stream: BinaryIO, perform: Callable[[Callable[[], Any]], Any]
) -> io.BufferedWriter:
    """In place of a buffered pipe, one whose writes go through `perform` if they may wait."""
    return io.BufferedWriter(_Spout(stream, perform))


class _Spout(io.RawIOBase):
    def __init__(self, stream: Any, perform: Callable[[Callable[[], Any]], Any]) -> None:
        self._stream = stream
        self._perform = perform

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        descriptor: int = self._stream.fileno()
        return descriptor

    def write(self, data: Any) -> int:
        write = partial(self._stream.raw.write, data)
        written: int = write() if takes_at_once(self, len(data)) else self._perform(write)
        return written

    def close(self) -> None:
        super().close()
        self._stream.close()


def open_input(stream: BinaryIO, wait: Callable[[Callable[[], Any]], Any]) -> io.BufferedReader:
    """A buffered reader whose every read of `stream` goes through `wait`."""
    return io.BufferedReader(Tap(stream, wait), _BUFFER_SIZE)


class Tap(io.RawIOBase):
    """Takes whatever a stream has ready, without waiting for a full buffer."""

    def __init__(self, stream: BinaryIO, wait: Callable[[Callable[[], Any]], Any]) -> None:
        self.switch_to(stream)
        self._wait = wait
        # What has been put back, and comes before the rest of the stream.
        self.returned = io.BytesIO()
        # While this is set, the input seems to end after what has been put back.
        self.is_shut = False

    def switch_to(self, stream: BinaryIO) -> None:
        self.stream = stream
        self._read = getattr(stream, "read1", stream.read)

    def readable(self) -> bool:
        return True

    def isatty(self) -> bool:
        return is_terminal(self.stream)

    def fileno(self) -> int:
        return self.stream.fileno()

    def readinto(self, buffer: Any) -> int:
        if (size := self.returned.readinto(buffer)) or self.is_shut:
            return size
        size = len(buffer)
        try:
            while (data := self._wait(lambda: self._read(size))) is None:
                self._wait(lambda: _wait_until_ready([self.stream], []))
        except OSError as error:
            raise Abort(f"cannot read the input: {describe(error)}") from None
        buffer[: len(data)] = data
        return len(data)
