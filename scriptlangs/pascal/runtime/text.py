"""Text files. Input is lazy: a line is fetched only when the program needs some of it."""

import codecs
import io
import re
from collections.abc import Callable
from typing import Any

from scriptlangs.core.encodings import find_mark
from scriptlangs.pascal.model import types
from scriptlangs.pascal.runtime.checks import CHARACTERS
from scriptlangs.pascal.runtime.failures import Failure, failing, shown, trappable
from scriptlangs.pascal.runtime.files import File
from scriptlangs.pascal.runtime.machine import Machine

_BLANKS = b" \t\f\r"
_END_OF_FILE = 26
# A write to a stream costs as much as appending five characters, so the output gathers this many.
ROOM = 4096
_INTEGER = rb"[+-]?[0-9]+"
_REAL = rb"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
_STANDARD_REAL = rb"[+-]?[0-9]++(?:\.[0-9]++|(?!\.))(?:[eE][+-]?[0-9]+|(?![eE]))"


class TextFile(File):
    """The characters still to be read are `line[next:stop]`, then an end of line if `has_end`.

    `unread` has them too, the next one last. What is written waits in `pending` while it has
    `room` there.
    """

    __slots__ = (
        "_buffer", "_is_exhausted", "_is_fresh", "_is_unended", "_last", "_send", "has_end", "line",
        "pending", "room", "stop", "unread",
    )  # fmt: skip

    def __init__(self, machine: Machine) -> None:
        self.pending = bytearray()
        super().__init__(machine, types.TEXT)

    def restart(self) -> None:
        self.line, self.stop, self.unread = b"", 0, bytearray()
        self.has_end = self._is_exhausted = self._is_fresh = self._is_unended = False
        self._buffer: int | None = None
        self._last = b"\n"
        self._send: Callable[[bytes], object] = self._emit
        self.room = -1
        if self.writer is not None and self.reader is None:
            self._send = self.machine.write_output if self.is_standard else self.writer.write
            if self.is_standard and self.machine.may_gather_output and not self.writer.is_terminal:
                self.room = ROOM

    @property
    def next(self) -> int:
        return self.stop - len(self.unread)

    @next.setter
    def next(self, index: int) -> None:
        del self.unread[self.stop - index :]

    def attach(
        self, reader: Any, writer: Any, closer: Callable[[bool], object] | None = None
    ) -> None:
        super().attach(reader, writer, closer)
        self._is_fresh = True

    def read_ahead(self) -> int:
        return len(self.line) - self.next

    def take(self, count: int) -> bytes:
        self.require_reader()
        held = self.line[self.next :]
        self.restart()
        if len(held) > count:
            self._hold(held[count:])
        rest: bytes = self.reader.read(count - len(held)) if count > len(held) else b""
        return held[:count] + rest

    def look_ahead(self, count: int) -> bytes:
        """Whole lines, or the rest of the one in hand. It waits for input if there is none."""
        if self._buffer is not None:
            return b""
        if not (self.unread or self.has_end or self._is_fresh or self._is_exhausted):
            if self.reader.seekable():
                data = self.reader.read(count)
                self.reader.seek(-len(data), io.SEEK_CUR)
            else:
                data = b"" if self.reader.isatty() else self.reader.peek()[:count]
            data = data.partition(b"\x1a")[0]
            if lines := data[: data.rfind(b"\n") + 1]:
                return bytes(lines)
        return (
            self.line[self.next : None if self.has_end else self.stop] if self._is_ready() else b""
        )

    def skip(self, count: int) -> None:
        if count and not (self.unread or self.has_end):
            data = self.reader.read(count)
            if not (count := len(data) - data.rfind(b"\n") - 1):
                return
            self._hold(data[-count:] + self.reader.readline())
        if count:
            self._move_to(self.next + count)

    def _move_to(self, index: int) -> None:
        """Go on from there in `line`."""
        if index > self.stop:
            self._drop_line()
        else:
            self.next = index

    def _is_ready(self) -> bool:
        """Whether a character or an end of line is there, fetching a line if need be."""
        if self.unread or self.has_end:
            return True
        if self._is_exhausted:
            return False
        if self.reader is None:
            self.require_reader()
        if self.is_standard:
            self.machine.before_line_input()
        try:
            line = self.reader.readline()
            self._hold(self._skip_mark(line) if self._is_fresh else line)
        except OSError:
            with failing("ReadFailure", f"read {self}"):
                raise
        if self.is_standard:
            self.machine.after_line_input()
        return self.stop > 0 or self.has_end

    def _skip_mark(self, line: bytes) -> bytes:
        self._is_fresh = False
        mark, encoding = find_mark(line)
        if encoding in (None, "utf-8") or self.writer is not None:
            return line.removeprefix(codecs.BOM_UTF8)
        text = (line[len(mark) :] + self.reader.read()).decode(encoding or "", "replace")
        self.reader = io.BytesIO(text.encode())
        return self.reader.readline()  # type: ignore[no-any-return]

    def _hold(self, line: bytes) -> None:
        self.line = line
        self.has_end = line[-1:] == b"\n"
        self.stop = len(line) - self.has_end - (line[-2:] == b"\r\n")
        if _END_OF_FILE in line:
            self.stop, self.has_end = line.index(_END_OF_FILE), False
        self.unread = bytearray(line[: self.stop][::-1])
        if not self.has_end:
            self._is_exhausted = True
            self._is_unended = self.stop > 0
            self.has_end = self._is_unended and self.machine.dialect.iso

    def _need(self) -> None:
        if not self._is_ready():
            raise self.past_the_end()

    def _end_of_line(self) -> int:
        if self._buffer is not None:
            return self._buffer
        return 32 if self.machine.dialect.iso else 10

    def _drop_line(self) -> None:
        self.stop = len(self.line)
        self.unread.clear()
        self.has_end = self._is_unended = False
        self._buffer = None

    @trappable(0, clears=False)
    def __getitem__(self, key: int) -> int | None:
        if self.reader is None:
            return self._buffer
        if not self._is_ready():
            # Older programs look at the buffer before they test eof.
            return 32 if self._buffer is None and not self.machine.dialect.iso else self._buffer
        return self.unread[-1] if self.unread else self._end_of_line()

    def __setitem__(self, key: int, code: int) -> None:
        if self.writer is None and self.reader is not None and self[0] is not None and self.unread:
            index, self.unread[-1] = self.next, code
            self.line = self.line[:index] + CHARACTERS[code] + self.line[index + 1 :]
        else:
            if self.room >= 0 and self.machine.dialect.iso:
                self.write_at_once()  # so that a write leaves the buffer undefined
            self._buffer = code

    @trappable(True, clears=False)
    def eof(self) -> bool:
        if self.reader is None:
            self.require_open()
            return True
        return not self._is_ready()

    @trappable(True, clears=False)
    def eoln(self) -> bool:
        if not self._is_ready() and self.machine.dialect.iso:
            raise Failure(
                "UnexpectedEOF", f"eoln is undefined at the end of {self}", "test eof first"
            )
        return not self.unread

    @trappable(0, clears=False)
    def read_character(self) -> int:
        self._need()
        if self.unread:
            return self.unread.pop()
        code = self._end_of_line()
        self._drop_line()
        return code

    def skip_line(self) -> None:
        if self.has_end or self._has_line():
            self._drop_line()

    @trappable(False, clears=False)
    def _has_line(self) -> bool:
        """A last line that has no end can still be skipped, once."""
        if not (self._is_ready() or self._is_unended):
            raise self.past_the_end()
        return True

    @trappable(b"", clears=False)
    def read_string(self, most: int) -> bytes:
        self._need()
        start = self.next
        self.next = end = min(self.stop, start + most)
        return self.line[start:end]

    def read_padded(self, length: int) -> bytes:
        return self.read_string(length).ljust(length)

    @trappable(0, clears=False)
    def read_integer(self) -> int:
        digits = self._read_number(_INTEGER, "an integer")
        if len(digits) > 20:
            digits = digits[: digits[0] in b"+-"] + (digits.lstrip(b"+-0") or b"0")
        if len(digits) > 20:
            raise Failure("ReadFailure", f"the integer {shown(digits[:20])}... is too large")
        return int(digits)

    @trappable(0.0, clears=False)
    def read_real(self) -> float:
        digits = self._read_number(
            _STANDARD_REAL if self.machine.dialect.iso else _REAL, "a number"
        )
        value = float(digits)
        if value - value:
            raise Failure("ReadFailure", f"the number {shown(digits[:30])} is too large")
        return value

    def _read_number(self, pattern: bytes, what: str) -> bytes:
        while True:
            self._need()
            line, index, stop = self.line, self.next, self.stop
            while index < stop and line[index] in _BLANKS:
                index += 1
            if index < stop:
                break
            self._drop_line()
        self.next = index
        found = re.compile(pattern).match(line, index, stop)
        if not found:
            word = line[index:stop].split(b" ")[0][:30]
            raise Failure("ReadFailure", f"expected {what} in {self}, found {shown(word)}")
        self.next = found.end()
        return found[0]

    def write(self, data: bytes) -> None:
        self.pending += data
        if len(self.pending) > self.room:
            self.drain()

    def drain(self) -> None:
        data = bytes(self.pending)
        self.pending.clear()
        try:
            self._send(data)
        except OSError as error:
            self._fail(error)
        else:
            self._last = data or self._last
            if self.room < 0:
                self._buffer = None

    def flush_pending(self) -> None:
        if self.pending:
            self.drain()

    def write_at_once(self) -> None:
        """Gather nothing from now on, since something else depends on each write."""
        self.flush_pending()
        self.room = -1

    def emit(self, data: bytes) -> None:
        self.flush_pending()
        super().emit(data)

    def flush(self) -> None:
        self.flush_pending()
        super().flush()

    def close(self, waiting: bool = True) -> None:
        self.flush_pending()
        super().close(waiting)

    @trappable(clears=False)
    def _emit(self, data: bytes) -> None:
        self.emit(data)

    @trappable(clears=False)
    def _fail(self, error: OSError | None) -> None:
        """Writing has failed, or else `put` has nothing to write."""
        self.require_writer()
        raise self._write_failure(error) if error else self.empty_buffer()

    def put(self) -> None:
        code, self._buffer = self._buffer, None
        if code is None or self.writer is None:
            self._fail(None)
        else:
            self.write(CHARACTERS[code])

    def end_line(self) -> None:
        self.flush_pending()
        if not self._last.endswith((b"\n", b"\f")):
            self.write(b"\n")


class StandardFiles:
    def __init__(self, machine: Machine) -> None:
        make: Callable[[], TextFile] = machine.storage.maker(types.TEXT)
        self.input, self.output = make(), make()
        self.input.predeclare("input")
        self.output.predeclare("output")
        if machine.dialect.turbo:
            self.error = make()
            self.error.predeclare("stderr")
        machine.context.flushers.append(self.output.flush_pending)
        machine.context.cleanup.callback(self.output.flush_pending)
