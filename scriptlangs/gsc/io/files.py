"""The files that a script names: `print ... to` and `$read`."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import BinaryIO

from scriptlangs.core.encodings import decode_utf8
from scriptlangs.core.errors import describe
from scriptlangs.core.run.context import Context
from scriptlangs.core.run.outcomes import RunError
from scriptlangs.core.run.streams import descriptor_of
from scriptlangs.gsc.io.inputs import reading, source_of
from scriptlangs.gsc.io.reader import Reader
from scriptlangs.gsc.io.sinks import Write

STDOUT, STDERR = range(2)
_STREAMS = {"/dev/stdout": STDOUT, "-": STDOUT, "/dev/stderr": STDERR}
# Beyond this many, the file that was opened first is closed, to be opened again when needed.
_MAX_OPEN = 200


class NamedFiles:
    """A *channel* is the number of a file that is written, whatever names lead to it."""

    def __init__(self, context: Context, stdout: Write, encoding: str) -> None:
        self.is_dry = False  # what is for a file goes nowhere
        self._context = context
        self._streams = [stdout, context.stderr.write]
        self._encoding = encoding
        self._names = ["", ""]
        self._channels: dict[object, int] = dict(_STREAMS.items())  # by name, and by identity
        self._open: dict[int, BinaryIO] = {}
        self._inputs: set[object] | None = None

    @property
    def has_written(self) -> bool:
        return len(self._names) > len(self._streams)

    def is_regular(self, name: str) -> bool:
        try:
            return os.path.isfile(self._context.policy.check_query(name))
        except OSError:
            return False

    def channel(self, name: str) -> int:
        """Empties the file the first time."""
        if name not in self._channels:
            with self._writing(name):
                identity = _identity(self._context.policy.check_path(name))
                if identity not in self._channels:
                    self._refuse_input(name, identity)
                    self._names.append(name)
                    self._reopen(len(self._names) - 1, "wb")
                    identity = _identity(name) or name
                    self._channels[identity] = len(self._names) - 1
            self._channels[name] = self._channels[identity]
        return self._channels[name]

    def _refuse_input(self, name: str, identity: object) -> None:
        if self._inputs is None:
            stdin = descriptor_of(self._context.stdin)
            given = [stdin if path == "-" else path for path in self._context.args or ["-"]]
            self._inputs = {
                _identity(each) for each in given if each is not None and os.path.isfile(each)
            }
        if identity in self._inputs:
            hint = "to change the input, give -i"
            raise RunError(f"cannot write '{name}': it is an input, and would be emptied", hint)

    def write(self, channel: int, data: bytes) -> None:
        if channel < len(self._streams):
            self._streams[channel](data)
            return
        with self._writing(self._names[channel]):
            (self._open.get(channel) or self._reopen(channel, "ab")).write(data)

    def _reopen(self, channel: int, mode: str) -> BinaryIO:
        if len(self._open) >= _MAX_OPEN:
            self._close(next(iter(self._open)))
        context, name = self._context, self._names[channel]
        file = context.open_given(os.devnull, mode, -1) if self.is_dry else context.open(name, mode)
        self._open[channel] = file
        return file

    def flush(self) -> None:
        for channel, file in self._open.items():
            with self._writing(self._names[channel]):
                file.flush()

    def close(self) -> None:
        if self._open:
            try:
                self._close(next(iter(self._open)))
            finally:
                self.close()

    def _close(self, channel: int) -> None:
        with self._writing(self._names[channel]):
            self._open.pop(channel).close()

    @contextmanager
    def _writing(self, name: str) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise RunError(f"cannot write {name!r}: {describe(error)}") from None

    def read(self, name: str) -> str:
        """Decoded as an input is, with LF for CRLF."""
        self.flush()
        with reading(name), self._context.open(name, buffering=0) as file:
            source = source_of(self._context, file, name)
            reader = Reader(source, name, self._encoding, self._context.warn)
            data = b"".join([block.data for block in iter(reader.read, None)])
        return decode_utf8(data.replace(b"\r\n", b"\n"))


def _identity(path: str | int) -> object:
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return None
    return status.st_dev, status.st_ino
