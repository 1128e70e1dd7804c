"""Collects the errors and warnings of one compilation."""

from collections.abc import Sequence
from typing import Any, NoReturn

from scriptlangs.core.errors import ScriptError
from scriptlangs.core.syntax.diagnostics import Diagnostic, Severity, diagnostic_at
from scriptlangs.core.syntax.source import Source

MAX_DIAGNOSTICS = 100


class CompileError(ScriptError):
    """The script does not compile. `diagnostics` has every error and warning, in order."""

    def __init__(self, diagnostics: Sequence[Diagnostic], incomplete: bool = False) -> None:
        super().__init__("\n".join(map(str, diagnostics)))
        self.diagnostics = list(diagnostics)
        self.message = next(each.message for each in diagnostics if each.severity == "error")
        self.incomplete = incomplete  # the text ended too soon, and more of it might compile

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.diagnostics, self.incomplete)


class Report:
    """Shared by the lexer, the parser and the checker, so that one run reports everything."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.error_count = 0
        self._incomplete = False
        self._entries: dict[tuple[int, str], tuple[Severity, str | None]] = {}

    def error(
        self, offset: int, message: str, hint: str | None = None, *, incomplete: bool = False
    ) -> None:
        """Record an error. `incomplete` says that the text only ended too soon."""
        self._incomplete |= incomplete and not self.error_count
        self._entries[offset, message] = ("error", hint)
        self.error_count += 1
        if self.error_count >= MAX_DIAGNOSTICS:
            self.fail()

    def warning(self, offset: int, message: str, hint: str | None = None) -> None:
        if len(self._entries) < 10 * MAX_DIAGNOSTICS:
            self._entries.setdefault((offset, message), ("warning", hint))

    @property
    def diagnostics(self) -> list[Diagnostic]:
        entries = sorted(self._entries.items(), key=lambda entry: entry[0][0])
        return [
            diagnostic_at(self.source.locate(offset), severity, message, hint)
            for (offset, message), (severity, hint) in entries
        ]

    def raise_errors(self) -> None:
        if self.error_count:
            self.fail()

    def fail(self) -> NoReturn:
        """Stop compiling now. At least one error must have been recorded."""
        raise CompileError(self.diagnostics, self._incomplete)


def refuse(filename: str, message: str, hint: str | None = None) -> NoReturn:
    """Reject a whole file, with one line and no position."""
    raise CompileError([Diagnostic("error", message, filename, hint=hint)])
