"""Collects what the stages of a front end find out about one script."""

import re
from collections.abc import Sequence
from typing import NoReturn, Protocol

from scriptlangs.core.errors import ScriptError
from scriptlangs.core.syntax.diagnostics import (
    Diagnostic,
    Fix,
    Replacement,
    Severity,
    diagnostic_at,
)
from scriptlangs.core.syntax.nodes import Node
from scriptlangs.core.syntax.source import Source, Span
from scriptlangs.core.syntax.symbols import SymbolIndex

MAX_ERRORS = 100
# A later stage may find an earlier error, so this many are gathered before the first are shown.
_MAX_GATHERED = 10 * MAX_ERRORS
_PAST_ALL = 1 << 40

# What a message is about. An offset, or an empty span, stands for the token that starts there.
Place = Node | Span | int


class _Token(Protocol):
    lexpos: int
    end: int


class CompileError(ScriptError):
    """The script does not compile. `diagnostics` has every error and warning, in order."""

    def __init__(self, diagnostics: Sequence[Diagnostic], incomplete: bool = False) -> None:
        super().__init__("\n".join(map(str, diagnostics)))
        self.diagnostics = list(diagnostics)
        self.message = next(each.message for each in diagnostics if each.severity == "error")
        self.incomplete = incomplete  # the text ended too soon, and more of it might compile

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (self.diagnostics, self.incomplete)


class Report:
    """Shared by the lexer, the parser and the checker, so that one run reports everything.

    Where the parser had to guess, the text is *in doubt*, and what a checker says of it is dropped.
    """

    def __init__(self, source: Source) -> None:
        self.source = source
        self.error_count = 0
        self.is_incomplete = False
        self.has_lost_the_rest = False
        self.events = 0  # how often it was told of a fault, or asked about one
        self.comments: list[Span] = []
        self.symbols = SymbolIndex()
        self.tokens: list[Sequence[_Token]] = []  # of each lexer, and those that were skipped
        self._is_refused = False
        self._doubts: list[Span] = []
        self._doubted_words: set[str] | None = set()
        self._entries: dict[tuple[Span, str], tuple[Severity, str | None]] = {}

    def syntax_error(
        self, place: Place, message: str, hint: str | None = None, *, incomplete: bool = False
    ) -> None:
        """For lexers and parsers. `incomplete` says that the text only ended too soon."""
        self.events += 1
        self.is_incomplete |= incomplete and not self.error_count
        self._entries[_span_of(place), message] = ("error", hint)
        self.error_count += 1
        if self.error_count >= _MAX_GATHERED:
            self.fail()

    def error(self, place: Place, message: str, hint: str | None = None) -> None:
        if not self.is_in_doubt(place):
            self.syntax_error(place, message, hint)

    def warning(self, place: Place, message: str, hint: str | None = None) -> None:
        if not self.is_in_doubt(place) and len(self._entries) < _MAX_GATHERED:
            self._entries.setdefault((_span_of(place), message), ("warning", hint))

    def refuse(self, place: Place, message: str, hint: str | None = None) -> None:
        """The script needs what is not there, so this is all that is worth saying of it."""
        self.events += 1
        if not self._is_refused:
            self._entries.clear()
            self.syntax_error(place, message, hint)
            self.doubt_from(0)
            self._is_refused = True

    def doubt(self, span: Span) -> None:
        self.events += 1
        file_at = self.source.file_at
        if not any(
            high == _PAST_ALL and low <= span[0] and file_at(low) is file_at(span[0])
            for low, high in (self._doubts if self.has_lost_the_rest else ())
        ):
            self._doubts.append(span)
            self._doubted_words = None

    def doubt_from(self, offset: int) -> None:
        """Put all the rest of the script in doubt."""
        self.has_lost_the_rest = True
        is_included = self.source.file_at(offset) is not self.source
        # Offsets do not tell what follows an included file.
        self.doubt((0 if is_included else offset, _PAST_ALL))

    def is_in_doubt(self, place: Place) -> bool:
        """Whether the place overlaps, or touches, text that is in doubt."""
        self.events += 1
        if not self._doubts:
            return False
        start, end = _span_of(place)
        return any(low <= end and start <= high for low, high in self._doubts)

    def may_define(self, name: str) -> bool:
        """Whether text in doubt has this word, in any letter case, and so may define or use it."""
        if self._doubted_words is None:
            text = " ".join(self.source.spelling(*span) for span in self._doubts).lower()
            self._doubted_words = {*re.findall(r"\w+", text), *re.findall(r"[$#@]\w+", text)}
        return name.lower() in self._doubted_words

    @property
    def diagnostics(self) -> list[Diagnostic]:
        """In the order of the text, up to the last error that is shown."""
        found: list[Diagnostic] = []
        errors, source = 0, self.source
        ends: dict[int, int] = {}
        for (span, message), (severity, hint) in sorted(
            self._entries.items(), key=lambda entry: entry[0][0][0]
        ):
            start, end = span
            if start == end:
                ends = ends or {it.lexpos: it.end for lexed in self.tokens[::-1] for it in lexed}
                end = max(ends.get(start, 0), start + 1)
            spelling = "", source.spelling(start, end).rstrip("\n")
            found.append(diagnostic_at(source.locate(start), severity, message, hint, spelling))
            if isinstance(hint, Fix):
                found[-1].replacement = self._replacement(hint, start, spelling[1])
            errors += severity == "error"
            if errors == MAX_ERRORS:
                break
        return found

    def _replacement(self, hint: Fix, start: int, faulty: str) -> Replacement | None:
        if isinstance(hint.old, str):
            if not (word := re.search(re.escape(hint.old), faulty, re.IGNORECASE)):
                return None
            start, end = start + word.start(), start + word.end()
        else:
            start, end = hint.old or (start, start + len(faulty))
        # A word in place of a sign must not run into its neighbours.
        text, spelling = hint.new, self.source.spelling
        if re.fullmatch(r"\w\W\w", spelling(start - 1, start + 1) + text[:1]):
            text = f" {text}"
        if re.fullmatch(r"\w\W\w", text[-1:] + spelling(end - 1, end + 1)):
            text = f"{text} "
        return Replacement((start, end), text)

    def raise_errors(self) -> None:
        if self.error_count:
            self.fail()

    def fail(self) -> NoReturn:
        """Stop now. At least one error must have been recorded."""
        raise CompileError(self.diagnostics, self.is_incomplete)


def _span_of(place: Place) -> Span:
    if isinstance(place, int):
        return place, place
    return place.span if isinstance(place, Node) else place


def refuse(filename: str, message: str, hint: str | None = None) -> NoReturn:
    """Reject a whole file, with one line and no position."""
    raise CompileError([Diagnostic("error", message, filename, hint=hint)])
