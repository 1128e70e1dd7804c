"""Stril's three kinds of error."""

from typing import Literal

from scriptlangs.core.run.outcomes import RunError

Kind = Literal["launch", "parameter", "syntax"]


class Fault(RunError):
    """An error of one command. The machine adds the command's name and its slot."""

    def __init__(self, kind: Kind, message: str, hint: str | None = None) -> None:
        super().__init__(message, hint)
        self.kind = kind
