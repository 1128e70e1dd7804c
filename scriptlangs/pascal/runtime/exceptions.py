"""The Turbo dialect's run-time errors, and the exceptions that they become under `sysutils`."""

from scriptlangs.core.run.outcomes import RunError


class Fault(RunError):
    """An error to which Free Pascal gives a `number`."""

    def __init__(self, number: int, message: str, hint: str | None = None) -> None:
        super().__init__(message, hint)
        self.number = number

    def __reduce__(self) -> tuple[object, ...]:
        return RunError, (self.message,), self.__dict__


class Raised(Fault):
    """An exception, of a class of `sysutils` or of one that the program derives from those."""

    def __init__(self, class_name: str, text: bytes) -> None:
        super().__init__(217, f"{class_name}: {text.decode('utf-8', 'replace')}")
        self.class_name = class_name
        self.text = text
