"""A script's text, and the way from an offset in it to a file, line and column."""

import re
from collections.abc import Hashable
from typing import Any, NamedTuple

from scriptlangs.core import encodings

# The offsets of a first character and of the one after the last.
Span = tuple[int, int]


class Position(NamedTuple):
    """A place in a script. `line` and `column` count from 1; `text` is that whole line."""

    filename: str
    line: int
    column: int
    text: str

    def __str__(self) -> str:
        return f"{self.filename}:{self.line}:{self.column}"


class Source:
    """The text of a script, with "\\n" for every line end.

    Tokens, nodes and generated code all carry one integer, an offset. An included file gets
    offsets past those of its includer, so the root source can locate any of them.
    """

    def __init__(self, content: str | bytes, filename: str = "<script>") -> None:
        if not isinstance(content, str | bytes):
            raise TypeError(f"a script is its text, as str or bytes, not {type(content).__name__}")
        self.filename = filename
        self.content = content
        self.encoding = "utf-8"
        if isinstance(content, bytes):
            content, self.encoding, _ = encodings.decode(content)
        self.text = encodings.unify_line_ends(content.removeprefix("\ufeff"))
        self.base = 0
        # The span of the operation that each offset stands for, so that a run can underline it.
        self.operations: dict[int, Span] = {}
        # An editor gives each version of a text the same, while it is analysed; see `reuse`.
        self.memory: dict[Hashable, Any] | None = None
        self._included: list[Source] = []

    def anew(self) -> "Source":
        """For another reading, since a lexer marks its source."""
        source = Source(self.content, self.filename)
        source.memory = self.memory
        return source

    def literal_bytes(self, text: str) -> bytes:
        """The bytes that `text` has in the file; UTF-8 for a file in UTF-16 or UTF-32."""
        return encodings.encode(text, "cp1252" if self.encoding == "cp1252" else "utf-8")

    def include(self, other: "Source") -> None:
        """Give `other` a range of offsets of its own. Call this on the root source."""
        last = self._included[-1] if self._included else self
        other.base = last.base + len(last.text) + 1
        self._included.append(other)

    def files(self) -> "list[Source]":
        """Itself, and the files that it includes."""
        return [self, *self._included]

    def all_contents(self) -> list[str | bytes]:
        """Its own, and those of the files that it includes."""
        return [each.content for each in self.files()]

    def file_at(self, offset: int) -> "Source":
        return next((each for each in reversed(self._included) if each.base <= offset), self)

    def spelling(self, start: int, end: int) -> str:
        """The text of a span, as far as it lies in the file of its start."""
        source = self.file_at(start)
        return source.text[max(start - source.base, 0) : max(end - source.base, 0)]

    def has_break(self, start: int, end: int) -> bool:
        """Whether a line ends between the two offsets."""
        return "\n" in self.spelling(start, end)

    def operation_at(self, offset: int) -> Span:
        """The span of the operation at `offset`, or else of the token that seems to be there."""
        word = re.match(r'(?s)[$#@]?\w+|"(?:\\.|[^"\\])*"|.?', self.spelling(offset, offset + 200))
        return self.operations.get(offset) or (offset, offset + (word.end() if word else 0))

    def locate(self, offset: int) -> Position:
        source = self.file_at(offset)
        text = source.text
        offset = max(0, min(offset - source.base, len(text)))
        start = text.rfind("\n", 0, offset) + 1
        end = text.find("\n", offset)
        line = text[start:] if end < 0 else text[start:end]
        return Position(source.filename, text.count("\n", 0, start) + 1, offset - start + 1, line)
