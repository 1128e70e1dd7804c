"""Keeps a run from reading what it writes, as it would without end under `< f >> f`."""

import io
import os
import stat
from contextlib import suppress
from typing import Any, BinaryIO, cast

from scriptlangs.core.run.streams import descriptor_of


def _status(stream: BinaryIO) -> os.stat_result | None:
    if (descriptor := descriptor_of(stream)) is not None:
        with suppress(OSError):
            return status if stat.S_ISREG((status := os.fstat(descriptor)).st_mode) else None
    return None


class OwnOutput:
    def __init__(self, stdout: BinaryIO) -> None:
        self._at_start = _status(stdout)

    def kept_from(self, stream: BinaryIO) -> BinaryIO:
        """If the stream is the output's file, one that ends where that did when the run began."""
        own = self._at_start
        if own and (other := _status(stream)) and os.path.samestat(own, other):
            return cast(BinaryIO, _Shortened(stream, own.st_size))
        return stream


class _Shortened(io.RawIOBase):
    def __init__(self, stream: BinaryIO, end: int) -> None:
        self._stream = stream
        self._end = end

    def readable(self) -> bool:
        return True

    def fileno(self) -> int:
        return self._stream.fileno()

    def readinto(self, buffer: Any) -> int:
        data = self._stream.read(max(min(len(buffer), self._end - self._stream.tell()), 0))
        buffer[: len(data)] = data
        return len(data)
