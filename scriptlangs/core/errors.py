"""The errors that users see, and the signals that end a run."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from scriptlangs.core.diagnostics import Diagnostic, diagnostic_at
from scriptlangs.core.result import Result
from scriptlangs.core.source import Position


class ScriptError(Exception):
    """A fault in a script or its input. `message` is the bare text, without the position."""

    message: str


class CompileError(ScriptError):
    """The script does not compile. `diagnostics` has every error and warning, in order."""

    def __init__(self, diagnostics: Sequence[Diagnostic], incomplete: bool = False) -> None:
        super().__init__("\n".join(map(str, diagnostics)))
        self.diagnostics = list(diagnostics)
        self.message = next(each.message for each in diagnostics if each.severity == "error")
        self.incomplete = incomplete  # the text ended too soon, and more of it might compile

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.diagnostics, self.incomplete)


class Frame(NamedTuple):
    """An active call, and where in it the script stood. A recursion has `repeats` above 1."""

    name: str
    position: Position
    repeats: int = 1


class RunError(ScriptError):
    """The script failed while it ran.

    A runtime raises it with just a message. The core adds `position`, `stack` (innermost call
    first) and `result` (what was written before the error) on the way out.
    """

    def __init__(
        self, message: str, hint: str | None = None, position: Position | None = None
    ) -> None:
        super().__init__(message)
        self.message = message
        self.hint = hint
        self.position = position
        self.stack: list[Frame] = []
        self.notes: list[str] = []
        self.result = Result("", "", 1)

    @property
    def diagnostic(self) -> Diagnostic:
        return diagnostic_at(self.position, "error", self.message, self.hint)

    @property
    def line(self) -> int:
        return self.diagnostic.line

    @property
    def column(self) -> int:
        return self.diagnostic.column

    def __str__(self) -> str:
        return str(self.diagnostic) if self.position else self.message


class UsageError(ScriptError, ValueError):
    """An option, argument or settings file is wrong. The command exits with status 2."""

    def __init__(self, message: str) -> None:
        super().__init__(message)
        self.message = message


class Exit(BaseException):
    """The script ends the run with its own status."""

    def __init__(self, status: int) -> None:
        super().__init__(status)
        self.status = status


class Abort(BaseException):
    """A run-time error that no script can catch: a denial, a limit, output that failed.

    It leaves the run as a `RunError`.
    """


class OutputClosed(BaseException):
    """Whoever read the output has gone, so the run ends quietly."""


def describe(error: OSError) -> str:
    """The system's reason alone, as the end of a sentence."""
    reason = error.strerror or str(error) or type(error).__name__
    return reason[0].lower() + reason[1:]
