"""The slots that can be navigated and run: files, and text that is held in memory."""

import io
import os
import stat
from collections.abc import Callable
from typing import BinaryIO, NoReturn

from scriptlangs.core.encodings import is_wide
from scriptlangs.core.errors import describe
from scriptlangs.core.run.context import Context
from scriptlangs.core.run.outcomes import Abort
from scriptlangs.core.run.streams import Output, open_input
from scriptlangs.core.syntax.analysis import MAX_SOURCE_SIZE
from scriptlangs.stril.faults import Fault
from scriptlangs.stril.listing import program_bytes
from scriptlangs.stril.runtime.script import Script
from scriptlangs.stril.runtime.slots import NEWLINE, Slot, Stream

_BLOCK_SIZE = 1 << 14
_STANDARD_STREAMS = {
    *("/dev/stdin", "/dev/stdout", "/dev/stderr"),
    *(f"{folder}/{number}" for folder in ("/dev/fd", "/proc/self/fd") for number in range(3)),
}


class Stored(Slot):
    """Bytes that stay where they are. `script` is what is known of them as a program."""

    def __init__(self, number: int, storage: BinaryIO, script: Script) -> None:
        super().__init__(number)
        self.identity = self
        self.script = script
        # Whether the file may have more than `script` has.
        self.outgrown = True
        self._storage = storage
        self._owns_script = False
        self._why_read_only = ""

    def refuse(self, data: bytes = b"") -> NoReturn:
        name = self.script.filename
        raise Fault("parameter", f"cannot write to '{name}': {self._why_read_only}")

    def _load(self, position: int, size: int) -> bytes:
        self._storage.seek(position)
        return self._storage.read(size)

    def _fetch(self, position: int) -> bytes:
        return self._load(position, _BLOCK_SIZE)

    def size(self) -> int:
        return self._storage.seek(0, os.SEEK_END)

    def seek(self, position: int) -> None:
        if not self._block:
            self._start = position
        elif 0 <= position - self._start <= len(self._block):
            self.lines.seek(position - self._start)
        else:
            self._hold(position, b"")

    def back(self, zone: int) -> None:
        """Go to the start of the element that the byte before the position belongs to."""
        stop = min(self.tell(), self.size()) - 1
        while stop > 0:
            start = max(0, stop - 256)
            before = self._load(start, stop - start)
            if length := max(before.rfind(zone), before.rfind(NEWLINE)) + 1:
                self.seek(start + length)
                return
            stop = start
        self.seek(0)

    def catch_up(self, at: int) -> Script:
        """The script with all that has been appended, for a program that stands at `at`."""
        self.outgrown = False
        known, size = len(self.script.data), self.size()
        if size > known:
            if size > MAX_SOURCE_SIZE:
                message = f"the program is larger than the limit of {MAX_SOURCE_SIZE >> 20} MB"
                raise Fault("launch", message)
            if not self._owns_script:
                self.script, self._owns_script = self.script.copy(), True
            self.script.extend(self._load(known, size - known))
        return self.script

    def as_program(self) -> "Stored":
        """This slot, or for a file in UTF-16 or UTF-32 a read-only copy that can be run."""
        if not is_wide(self._load(0, 4)):
            return self
        data = program_bytes(bytes(self.catch_up(0).data))
        self.close()
        return Memory(self.number, Script(data, self.script.filename), transcoded=True)


class Memory(Stored):
    """A program that has no file, or whose file holds other bytes than those that run."""

    def __init__(self, number: int, script: Script, transcoded: bool = False) -> None:
        super().__init__(number, io.BytesIO(script.data), script)
        self._why_read_only = "it is in UTF-16 or UTF-32; save it as UTF-8"
        if not transcoded:
            self.write = self._append

    def _append(self, data: bytes) -> None:
        self._storage.seek(0, os.SEEK_END)
        self._storage.write(data)


class Recording(Memory):
    """A stream that serves as a program. Its lines are taken as they are needed, and kept."""

    def __init__(self, stream: Stream) -> None:
        name = f"<slot {stream.number}>" if stream.number else "<stdin>"
        super().__init__(stream.number, Script(b"", name))
        self.write = stream.write
        self._stream = stream

    def _record_past(self, position: int) -> None:
        if position >= self.size():
            while self.size() <= position + MAX_SOURCE_SIZE:
                self._append(piece := self._stream.read(NEWLINE))
                if not piece or piece[-1] == NEWLINE:
                    return

    def _fetch(self, position: int) -> bytes:
        self._record_past(position)
        return super()._fetch(position)

    def catch_up(self, at: int) -> Script:
        self._record_past(at)
        return super().catch_up(at)

    def flush(self) -> None:
        self._stream.flush()

    def close(self) -> None:
        self._stream.close()


class File(Stored):
    """A regular file. Writing appends, through a buffer of its own."""

    def __init__(
        self, number: int, reader: BinaryIO, script: Script, flush_all: Callable[[], None]
    ) -> None:
        """`flush_all` brings out what any slot has written, which a read must see."""
        super().__init__(number, reader, script)
        status = os.fstat(reader.fileno())
        self.identity = (status.st_dev, status.st_ino)
        self._flush_all = flush_all
        self._writer: BinaryIO | None = None

    def open_for_writing(self, context: Context) -> None:
        """Call this when the slot becomes the output. The first write reports a failure."""
        if self._writer is None:
            try:
                if self._storage.writable():
                    self._writer = os.fdopen(os.dup(self._storage.fileno()), "ab")
                else:
                    self._writer = context.open(self.script.filename, "ab")
                self.write = self._writer.write
            except OSError as error:
                self._why_read_only = describe(error)

    def _load(self, position: int, size: int) -> bytes:
        self._flush_all()
        return super()._load(position, size)

    def size(self) -> int:
        self._flush_all()
        return super().size()

    def forget(self) -> None:
        """Drop what was read ahead, since another process may have changed the file."""
        self._hold(self.tell(), b"")
        self.outgrown = True
        if (known := self.script.data) and self._load(0, len(known)) != known:
            self.script = Script(b"", self.script.filename)

    def flush(self) -> None:
        if self._writer:
            try:
                self._writer.flush()
            except OSError as error:
                raise self._failure(error) from None

    def close(self) -> None:
        writer, self._writer = self._writer, None
        self._storage.close()
        if writer:
            try:
                writer.close()
            except OSError as error:
                raise self._failure(error) from None

    def _failure(self, error: OSError) -> Abort:
        return Abort(f"cannot write to '{self.script.filename}': {describe(error)}")


class Device(Stream):
    """A named pipe, a terminal or the like, opened by name."""

    def __init__(self, number: int, file: BinaryIO, context: Context) -> None:
        output = Output(file) if file.writable() else None
        super().__init__(number, open_input(file, context.wait), output)
        self._file = file

    def flush(self) -> None:
        if self._output:
            self._output.flush()

    def close(self) -> None:
        with self._file:
            self.flush()


def open_slot(context: Context, number: int, path: bytes, flush_all: Callable[[], None]) -> Slot:
    """Open a file, which is created if it is missing, and read-only if it cannot be written."""
    name = os.fsdecode(path)
    if os.path.normpath(name) in _STANDARD_STREAMS:
        context.policy.check_path(name)
        message = f"'{name}' is a standard stream, which cannot be opened in slot {number}"
        raise Fault("parameter", message, "the standard streams are in slots 0, 1 and 2")
    try:
        file = _open_file(context, name)
    except OSError as error:
        raise Fault("launch", f"cannot open '{name}': {describe(error)}") from None
    if stat.S_ISREG(os.fstat(file.fileno()).st_mode):
        return File(number, file, Script(b"", name), flush_all)
    return Device(number, file, context)


def _open_file(context: Context, name: str) -> BinaryIO:
    try:
        return context.open(name, "a+b", 0)
    except OSError:
        if not os.path.exists(name):
            raise
        return context.open(name, "rb", 0)
