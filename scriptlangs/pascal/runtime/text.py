"""Text files. Input is lazy: a line is fetched only when the program needs some of it."""

import codecs
import io
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import Any

from scriptlangs.core.encodings import find_mark
from scriptlangs.pascal.runtime.checks import CHARACTERS
from scriptlangs.pascal.runtime.failures import Failure, failing, shown, trappable
from scriptlangs.pascal.runtime.files import File

_BLANKS = b" \t\f\r"
_END_OF_FILE = 26
_INTEGER = rb"[+-]?[0-9]+"
_REAL = rb"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
_STANDARD_REAL = rb"[+-]?[0-9]++(?:\.[0-9]++|(?!\.))(?:[eE][+-]?[0-9]+|(?![eE]))"


class TextFile(File):
    """The characters still to be read are `line[next:stop]`, then an end of line if `has_end`.

    Generated code reads those three itself while `next < stop`, and calls `write` directly.
    """

    __slots__ = (
        "_buffer", "_is_exhausted", "_is_fresh", "_is_unended", "_last", "has_end", "line", "next",
        "stop", "write",
    )  # fmt: skip

    def restart(self) -> None:
        self.line = b""
        self.next = self.stop = 0
        self.has_end = self._is_exhausted = self._is_fresh = self._is_unended = False
        self._buffer: int | None = None
        self._last = b"\n"
        is_direct = self.is_standard and self.writer is not None and not self.machine.dialect.iso
        self.write: Callable[[bytes], object] = (
            self.machine.write_output if is_direct else self._write
        )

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

    def _is_ready(self) -> bool:
        """Whether a character or an end of line is there, fetching a line if need be."""
        if self.next < self.stop or self.has_end:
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
        self.line, self.next = line, 0
        self.has_end = line[-1:] == b"\n"
        self.stop = len(line) - self.has_end - (line[-2:] == b"\r\n")
        if _END_OF_FILE in line:
            self.stop, self.has_end = line.index(_END_OF_FILE), False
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
        self.next = self.stop = len(self.line)
        self.has_end = self._is_unended = False
        self._buffer = None

    @trappable(0, clears=False)
    def __getitem__(self, key: int) -> int | None:
        if self.reader is None:
            return self._buffer
        if not self._is_ready():
            # Older programs look at the buffer before they test eof.
            return 32 if self._buffer is None and not self.machine.dialect.iso else self._buffer
        return self.line[self.next] if self.next < self.stop else self._end_of_line()

    def __setitem__(self, key: int, code: int) -> None:
        if self.writer is None and self.reader is not None and self[0] is not None:
            index = self.next
            if index < self.stop:
                self.line = self.line[:index] + CHARACTERS[code] + self.line[index + 1 :]
                return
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
        return self.next >= self.stop

    def get(self) -> None:
        self.read_character()

    @trappable(0, clears=False)
    def read_character(self) -> int:
        self._need()
        if self.next < self.stop:
            self.next += 1
            return self.line[self.next - 1]
        code = self._end_of_line()
        self._drop_line()
        return code

    def rest_of_line(self) -> Iterable[int]:
        """The characters up to the end of the line, which count as read at once."""
        if self.writer is not None:
            return self._one_by_one(self.eoln)
        if self.next >= self.stop and self.eoln():
            return b""
        start, self.next = self.next, self.stop
        return self.line[start : self.stop]

    def rest_of_file(self) -> Iterable[int]:
        return (
            chain.from_iterable(self._lines())
            if self.writer is None
            else self._one_by_one(self.eof)
        )

    def _lines(self) -> Iterator[Iterable[int]]:
        while not self.eof():
            yield self.rest_of_line()
            if self.has_end:
                yield (self.read_character(),)

    def _one_by_one(self, is_over: Callable[[], bool]) -> Iterator[int]:
        while not is_over():
            yield self.read_character()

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
        text = self.line[self.next : min(self.stop, self.next + most)]
        self.next += len(text)
        return text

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

    @trappable(clears=False)
    def _write(self, data: bytes) -> None:
        self.emit(data)
        self._buffer = None
        self._last = data or self._last

    def put(self) -> None:
        self.require_writer()
        code, self._buffer = self._buffer, None
        if code is None:
            raise self.empty_buffer()
        self.write(CHARACTERS[code])

    def end_line(self) -> None:
        if not self._last.endswith((b"\n", b"\f")):
            self.write(b"\n")
