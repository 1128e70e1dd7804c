"""The text of a program source, addressed by byte as its slot is."""

import re
from codecs import BOM_UTF8

from scriptlangs.core import encodings
from scriptlangs.core.syntax.report import Report
from scriptlangs.core.syntax.source import Position, Source
from scriptlangs.stril.lexer import Lexer
from scriptlangs.stril.nodes import Empty, Statement
from scriptlangs.stril.parser import parse

_REST_OF_STATEMENT = re.compile(rb"[^,\r\n]*(?:,|\r\n?|\n)?")
_REST_OF_LINE = re.compile(rb"[^\r\n]*(?:\r\n?|\n)?")


def program_bytes(content: str | bytes) -> bytes:
    """The bytes to run: those of the file, or UTF-8 for text, UTF-16 and UTF-32."""
    if isinstance(content, str):
        return encodings.encode(content)
    return encodings.encode(encodings.decode(content)[0]) if encodings.is_wide(content) else content


class Listing:
    """A run may start a statement at any position, so text is parsed only on demand."""

    def __init__(self, data: bytes | bytearray, filename: str) -> None:
        self.data = bytearray(data)
        self.filename = filename

    def after_statement(self, at: int) -> int:
        return self._after(_REST_OF_STATEMENT, at)

    def after_line(self, at: int) -> int:
        return self._after(_REST_OF_LINE, at)

    def _after(self, pattern: re.Pattern[bytes], at: int) -> int:
        found = pattern.match(self.data, at)
        assert found
        return max(at, found.end())

    def parse(self, at: int, most: int) -> tuple[Source, list[Statement]]:
        """Up to `most` statements from `at`, and the source that locates their offsets."""
        if at == 0 and self.data.startswith(BOM_UTF8):
            at = len(BOM_UTF8)
        stop = at
        while most and stop < len(self.data):
            stop, most = self.after_statement(stop), most - 1
        excerpt = _Excerpt(self, at, stop)
        statements = parse(Lexer(Report(excerpt))).statements
        statements = statements or [Empty(at)]  # a file may be only a byte-order mark
        statements[-1].end = stop
        return excerpt, statements

    def decode(self, start: int, stop: int) -> str:
        """Part of a line, in the encoding that the whole line has."""
        line = bytes(self.data[self._line_start(start) : self.after_line(start)])
        encoding = "utf-8" if encodings.decode(line)[1] == "utf-8" else "cp1252"
        return self.data[start:stop].decode(encoding, "surrogateescape").removeprefix("\ufeff")

    def _line_start(self, at: int) -> int:
        return max(self.data.rfind(b"\n", 0, at), self.data.rfind(b"\r", 0, at)) + 1

    def locate(self, at: int) -> Position:
        data, start = self.data, self._line_start(at)
        ends = [data.count(end, 0, start) for end in (b"\n", b"\r", b"\r\n")]
        text = self.decode(start, self.after_line(at)).rstrip("\r\n")
        column = len(self.decode(start, at)) + 1
        return Position(self.filename, ends[0] + ends[1] - ends[2] + 1, column, text)


class _Excerpt(Source):
    """Part of a listing with a character for each byte, so that offsets are byte positions."""

    def __init__(self, listing: Listing, start: int, stop: int) -> None:
        super().__init__("", listing.filename)
        self.text = listing.data[start:stop].decode("latin-1")
        self.base = start
        self._listing = listing

    def literal_bytes(self, text: str) -> bytes:
        return text.encode("latin-1")

    def spelling(self, start: int, end: int) -> str:
        return self._listing.decode(start, end)

    def locate(self, offset: int) -> Position:
        return self._listing.locate(offset)
