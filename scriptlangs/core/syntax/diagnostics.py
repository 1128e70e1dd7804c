"""One error or warning about a script."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from scriptlangs.core.syntax.source import Position, Span

Severity = Literal["error", "warning"]


class Replacement(NamedTuple):
    """The change that a hint asks for. The span counts from the start of the root source."""

    span: Span
    text: str


class Fix(str):
    """A hint that names a change, which an editor can then make. See `fix`."""

    new: str
    old: str | Span | None


def fix(hint: str, new: str, old: str | Span | None = None) -> Fix:
    """`new` replaces all the faulty text, or only the word `old` in it, or else the span `old`."""
    made = Fix(hint)
    made.new, made.old = new, old
    return made


def write_instead(new: str, old: str | Span | None = None) -> Fix:
    return fix(f"write '{new}'", new, old)


def likely_meant(new: str, old: str | Span | None = None) -> Fix:
    return fix(f"did you mean '{new}'?", new, old)


class _Fields(NamedTuple):
    severity: Severity
    message: str
    filename: str = ""
    line: int = 0
    column: int = 0
    source_line: str = ""
    hint: str | None = None


class Diagnostic(_Fields):
    """`line` and `column` count from 1, and are 0 for a message about the whole file.

    `end_line` and `end_column` are just past the faulty text. Callers may unpack the tuple, so
    these two are no part of it.
    """

    # The faulty text before the column and from it on; an operator has an operand on each side.
    spelling = ("", "")
    replacement: Replacement | None = None

    @property
    def end_line(self) -> int:
        return self.line + self.spelling[1].count("\n")

    @property
    def end_column(self) -> int:
        _, newline, last = self.spelling[1].rpartition("\n")
        return len(last) + (1 if newline else self.column)

    @property
    def place(self) -> str:
        return f"{self.filename}:{self.line}:{self.column}" if self.line else self.filename

    def __str__(self) -> str:
        return f"{self.place or 'scriptlangs'}: {self.severity}: {self.message}"


def diagnostic_at(
    position: Position | None,
    severity: Severity,
    message: str,
    hint: str | None = None,
    spelling: tuple[str, str] = ("", ""),
) -> Diagnostic:
    place = position or Position("", 0, 0, "")
    diagnostic = Diagnostic(severity, message, *place, hint and str(hint))
    diagnostic.spelling = spelling
    return diagnostic


def did_you_mean(word: str, known: Iterable[str], span: Span | None = None) -> str | None:
    """A hint that names the closest of `known`, which holds only what would be valid there.

    `span` is that of the word, if it lies outside the faulty text.
    """
    meant = closest(word, known)
    return meant and likely_meant(meant, span or word)


def closest(word: str, known: Iterable[str]) -> str | None:
    from difflib import get_close_matches

    spellings = {each.lower(): each for each in sorted(known) if each != word}
    word = word.lower()[:100]
    swaps = [word[:i] + word[i + 1] + word[i] + word[i + 2 :] for i in range(len(word) - 1)]
    close = [each for each in (word, *swaps) if each in spellings]
    close = close or get_close_matches(word, spellings, n=1, cutoff=0.7)
    return spellings[close[0]] if close else None


def by_word(rows: dict[str, str]) -> dict[str, str]:
    """A table from rows that each have several words. `<word>` in a value stands for its own."""
    return {
        word: text.replace("<word>", word) if "<word>" in text else text
        for row, text in rows.items()
        for word in row.split()
    }


def quote(text: str, limit: int = 60) -> str:
    """A value as a message shows it: on one line, in quotes, and cut short."""
    return repr(text) if len(text) <= limit else f"{text[:limit]!r}..."


def either(choices: Iterable[str]) -> str:
    """`a`, `a or b`, `a, b or c`."""
    *others, last = choices
    return f"{', '.join(others)} or {last}" if others else last
