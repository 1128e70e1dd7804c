"""Text files as Free Pascal has them. A line ends with CR, LF or both, which `read` can see."""

import re

from scriptlangs.pascal.library.turbo.io_errors import StallingText, checked
from scriptlangs.pascal.model.types import Ordinal
from scriptlangs.pascal.runtime.failures import Failure, shown
from scriptlangs.pascal.runtime.text import ROOM, StandardFiles

_PAST_THE_END = 26
_LONGEST_WORD = 255
_BLANKS = b" \t\x1a"
_WORD = re.compile(rb"[\0- ]*+([^\0- ]{1,%d})" % _LONGEST_WORD)
_LINE = re.compile(rb"[^\r\n]*")


class TurboText(StallingText):
    """`line` is as the reader gave it, so it may hold several lines that end with a lone CR."""

    __slots__ = ()

    def restart(self) -> None:
        super().restart()
        if self.writer is None:
            return
        if not self.is_standard:
            self.room = ROOM
        elif self._title != "output":
            self._send, self.room = self._send_in_turn, -1

    def _send_in_turn(self, data: bytes) -> None:
        machine = self.machine
        machine.service(StandardFiles).output.flush_pending()
        (machine.context.stderr.write if self._title == "stderr" else machine.write_output)(data)

    def drain(self) -> None:
        data = bytes(self.pending)
        self.pending.clear()
        self._deliver(data)

    @checked()
    def _deliver(self, data: bytes) -> None:
        try:
            self._send(data)
        except OSError as error:
            raise self._write_failure(error) from None

    def _emit(self, data: bytes) -> None:
        self.require_writer()

    def pass_on(self) -> None:
        if self.pending:
            self.writer.write(self.pending)
            self.pending.clear()
        super().pass_on()

    def _move_to(self, index: int) -> None:
        found = _LINE.match(self.line, index)
        assert found
        self.stop = stop = found.end()
        self.has_end, self.unread = stop < len(self.line), bytearray(found[0])
        self.unread.reverse()

    def _hold(self, line: bytes) -> None:
        self.line = line
        self._move_to(0)

    def _skip_mark(self, line: bytes) -> bytes:
        self._is_fresh = False
        return line

    def _drop_line(self) -> None:
        end = self.stop + 1 + self.line.startswith(b"\r\n", self.stop)
        if end < len(self.line):
            self._move_to(end)
        else:
            self.line, self.stop, self.has_end = b"", 0, False
            self.unread.clear()

    @checked(True)
    def eof(self) -> bool:
        return not self._is_ready()

    @checked(True)
    def eoln(self) -> bool:
        return not (self._is_ready() and self.unread)

    @checked(True)
    def seek_end(self, of_file: bool) -> bool:
        """Skip blanks, and tell whether the end of the line or of the file follows."""
        while self._is_ready():
            while self.unread and self.unread[-1] in _BLANKS:
                self.unread.pop()
            if self.unread or not of_file:
                return not self.unread
            self._drop_line()
        return True

    @checked(0)
    def read_character(self) -> int:
        if not self._is_ready():
            return _PAST_THE_END
        if self.unread:
            return self.unread.pop()
        code = self.line[self.stop]
        self._move_to(self.stop + 1)
        return code

    @checked()
    def skip_line(self) -> None:
        if self.has_end or self._is_ready():
            self._drop_line()

    @checked(b"")
    def read_string(self, most: int) -> bytes:
        self._is_ready()
        start = self.next
        self.next = end = min(self.stop, start + most)
        return self.line[start:end]

    def _word(self) -> bytes:
        """Empty if only blanks are left."""
        while self.unread or self.has_end or self._is_ready():
            unread, stop = self.unread, self.stop
            if unread and (found := _WORD.match(self.line, stop - len(unread), stop)):
                del unread[stop - found.end() :]
                return found[1]
            self._drop_line()
        return b""

    def _needed_word(self, what: str) -> bytes:
        """The same, but it is an error if not even blanks are left."""
        if not self._is_ready():
            raise self._unexpected(what, b"")
        return self._word()

    @checked(0)
    def read_constant(self, type: Ordinal) -> int:
        """A value of an enumeration, by its name."""
        word = self._needed_word(f"a value of {type}")
        for name, value in zip(type.host.constants, type.host.numbers, strict=True):
            if name.lower().encode() == word.lower():
                return value
        if word:
            raise self._unexpected(f"a value of {type}", word)
        return 0

    def read_unsigned(self) -> int:
        return self.read_integer(False)

    @checked(0)
    def read_integer(self, is_signed: bool = True) -> int:
        word = self._word()
        if len(word) < 19 and word.isdigit():
            return int(word)
        if not word:
            return 0
        from scriptlangs.pascal.library.turbo.conversions import parse_integer

        value, fault = parse_integer(word, is_signed)
        if fault:
            raise self._unexpected("an integer" if is_signed else "an integer from 0 up", word)
        return value

    @checked(0.0)
    def read_real(self) -> float:
        word = self._needed_word("a number")
        if word.replace(b".", b"", 1).isdigit():
            return float(word)
        from scriptlangs.pascal.library.turbo.reals import parse_real

        value, fault = parse_real(word)
        if fault and word:
            raise self._unexpected("a number", word)
        return value

    def _unexpected(self, what: str, word: bytes) -> Failure:
        found = shown(word[:30]) if word else "its end"
        return Failure("ReadFailure", f"expected {what} in {self}, found {found}")
