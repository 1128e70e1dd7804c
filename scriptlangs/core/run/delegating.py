"""For a script that runs in a thread which signals and limits miss.

Whatever may wait goes through `Context.perform`, which hands it to a thread that they reach.
"""

import io
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import TYPE_CHECKING, Any, BinaryIO, cast

from scriptlangs.core.run.context import Context, Performer
from scriptlangs.core.run.streams import Interceptor, Writer, descriptor_of, may_wait_for_reader
from scriptlangs.core.run.watchdog import is_watched, shielded

if TYPE_CHECKING:
    from scriptlangs.core.run.blocking import Channel


@contextmanager
def delegating(context: Context, perform: Performer) -> Iterator[None]:
    """Within this, `perform` makes the run's waits, and the writes that may have to wait."""

    def writing_to(stream: BinaryIO) -> Interceptor | None:
        def write_out(write: Writer, data: bytes) -> int:
            is_quick = _takes_at_once(stream, len(data))
            return write(data) if is_quick else perform(lambda: write(data))

        return write_out if may_wait_for_reader(stream) else None

    usual, context.perform = context.perform, perform
    for output in (context.stdout, context.stderr):
        output.intercept(writing_to(output.stream))
    try:
        yield
    finally:
        context.perform = usual
        context.intercept_output(None)


def pipe_output(context: Context, stream: BinaryIO) -> BinaryIO:
    """In place of a buffered pipe, one whose writes are delegated too, and heed the limits."""
    return io.BufferedWriter(_Pipe(context, stream))


def _takes_at_once(stream: Any, size: int) -> bool:
    """Whether writing so many bytes is sure not to wait for a reader."""
    if (descriptor := descriptor_of(stream)) is None or sys.platform == "win32":
        return False
    import select

    with suppress(OSError, ValueError):
        return size <= select.PIPE_BUF and bool(select.select([], [descriptor], [], 0)[1])
    return False


class _Pipe(io.RawIOBase):
    def __init__(self, context: Context, stream: Any) -> None:
        self._context = context
        self._stream = stream
        self._channel: Channel | None = None

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        descriptor: int = self._stream.fileno()
        return descriptor

    def write(self, data: Any) -> int:
        write = partial(self._write, data)
        return write() if _takes_at_once(self, len(data)) else self._context.perform(write)

    def _write(self, data: Any) -> int:
        raw = self._stream.raw
        with shielded():
            if not is_watched():
                return cast(int, raw.write(data))
            if self._channel is None:
                from scriptlangs.core.run.blocking import Channel

                self._channel = Channel(raw)
            return self._channel.write(raw.write, data) or 0

    def close(self) -> None:
        super().close()
        self._stream.close()
