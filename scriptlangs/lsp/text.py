"""Text as an editor counts it: in lines, and in the code units that it has agreed on.

pygls's own documents also end a line at a form feed or U+2028, which no editor does.
"""

import re
from bisect import bisect_right
from functools import cached_property

from lsprotocol.types import Position, Range, TextEdit

from scriptlangs.core.encodings import unify_line_ends

_MARK = "\ufeff"
_LINE_END = re.compile(r"\r\n?|\n")
_UNITS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


class Text:
    """Offsets are those of a `Source`: into `plain`, without a byte-order mark or any CR."""

    def __init__(self, raw: str, encoding: str) -> None:
        self.raw = raw
        self._encoding = encoding

    @cached_property
    def plain(self) -> str:
        return unify_line_ends(self.raw.removeprefix(_MARK))

    @cached_property
    def _starts(self) -> list[int]:
        return _line_starts(self.plain)

    def changed(self, range: Range, new: str) -> "Text":
        raw, starts = self.raw, _line_starts(self.raw)
        start, end = sorted(self._find(raw, starts, each) for each in (range.start, range.end))
        return Text(raw[:start] + new + raw[end:], self._encoding)

    def offset(self, position: Position) -> int:
        """A position past the end of its line, or of the text, stands for that end."""
        column = max(position.character - self._margin(position.line), 0)
        return self._find(self.plain, self._starts, Position(position.line, column))

    def offset_of(self, line: int, column: int) -> int:
        """For a line and a column of characters, which count from 1."""
        return self._starts[min(line, len(self._starts)) - 1] + column - 1 if line else 0

    def position(self, offset: int) -> Position:
        line = bisect_right(self._starts, offset) - 1
        before = self.plain[self._starts[line] : offset]
        return Position(line, self._margin(line) + self.width(before))

    def range(self, start: int, end: int) -> Range:
        return Range(self.position(start), self.position(end))

    def edit(self, start: int, end: int, new: str) -> TextEdit:
        """`new` gets the text's own kind of line end."""
        line_end = _LINE_END.search(self.raw)
        return TextEdit(self.range(start, end), new.replace("\n", line_end[0]) if line_end else new)

    def width(self, piece: str) -> int:
        if piece.isascii():
            return len(piece)
        codec, size = _UNITS[self._encoding]
        return len(piece.encode(codec, "surrogatepass")) // size

    def _margin(self, line: int) -> int:
        return self.width(_MARK) if line == 0 and self.raw.startswith(_MARK) else 0

    def _find(self, text: str, starts: list[int], position: Position) -> int:
        if position.line >= len(starts):
            return len(text)
        index, left = starts[position.line], position.character
        while left > 0 and index < len(text) and text[index] not in "\r\n":
            left -= self.width(text[index])
            index += 1
        return index


def _line_starts(text: str) -> list[int]:
    return [0, *(each.end() for each in _LINE_END.finditer(text))]
