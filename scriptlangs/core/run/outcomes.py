"""The ways in which a run ends."""

from typing import NamedTuple

from scriptlangs.core.errors import ScriptError
from scriptlangs.core.syntax.diagnostics import Diagnostic, diagnostic_at
from scriptlangs.core.syntax.source import Position


class Result(NamedTuple):
    """`stdout` and `stderr` are empty where the run was given a stream to write to.

    Bytes that are not UTF-8 stand in them as Python's `surrogateescape` code points.
    """

    stdout: str
    stderr: str
    exit_code: int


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
        self.spelling = ("", "")  # as in a `Diagnostic`
        self.stack: list[Frame] = []
        self.notes: list[str] = []
        self.status = 1  # with which the command ends
        self.result = Result("", "", 1)

    @property
    def diagnostic(self) -> Diagnostic:
        return diagnostic_at(self.position, "error", self.message, self.hint, self.spelling)

    @property
    def line(self) -> int:
        return self.diagnostic.line

    @property
    def column(self) -> int:
        return self.diagnostic.column

    def __str__(self) -> str:
        return str(self.diagnostic) if self.position else self.message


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
