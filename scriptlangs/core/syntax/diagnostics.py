"""One error or warning about a script."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from scriptlangs.core.syntax.source import Position

Severity = Literal["error", "warning"]


class Diagnostic(NamedTuple):
    """`line` and `column` count from 1, and are 0 for a message about the whole file."""

    severity: Severity
    message: str
    filename: str = ""
    line: int = 0
    column: int = 0
    source_line: str = ""
    hint: str | None = None

    @property
    def place(self) -> str:
        return f"{self.filename}:{self.line}:{self.column}" if self.line else self.filename

    def __str__(self) -> str:
        return f"{self.place or 'scriptlangs'}: {self.severity}: {self.message}"


def diagnostic_at(
    position: Position | None, severity: Severity, message: str, hint: str | None = None
) -> Diagnostic:
    return Diagnostic(severity, message, *(position or Position("", 0, 0, "")), hint)


def did_you_mean(word: str, known: Iterable[str]) -> str | None:
    """A hint that names the closest of `known`, if one is close."""
    from difflib import get_close_matches

    spellings = {each.lower(): each for each in sorted(known) if each != word}
    close = get_close_matches(word.lower()[:100], spellings, n=1, cutoff=0.7)
    return f"did you mean '{spellings[close[0]]}'?" if close else None


def quote(text: str, limit: int = 60) -> str:
    """A value as a message shows it: on one line, in quotes, and cut short."""
    return repr(text) if len(text) <= limit else f"{text[:limit]!r}..."


def either(choices: Iterable[str]) -> str:
    """`a`, `a or b`, `a, b or c`."""
    *others, last = choices
    return f"{', '.join(others)} or {last}" if others else last
