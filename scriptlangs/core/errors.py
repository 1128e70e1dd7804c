"""The base of the errors that users see."""


class ScriptError(Exception):
    """A fault in a script or its input. `message` is the bare text, without the position."""

    message: str


class UsageError(ScriptError, ValueError):
    """An option, argument or settings file is wrong. The command exits with status 2."""

    def __init__(self, message: str) -> None:
        super().__init__(message)
        self.message = message


def describe(error: OSError) -> str:
    """The system's reason alone, as the end of a sentence."""
    reason = error.strerror or str(error) or type(error).__name__
    return reason[0].lower() + reason[1:]
