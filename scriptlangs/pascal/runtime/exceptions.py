"""The Turbo dialect's exceptions, and the run-time errors that become them.

An exception is a pointer to a record: the fields of `ExceptionClass`, then the names of its class
and that one's ancestors, and the error as which it was last raised.
"""

import sys
from functools import cache

from scriptlangs.core.run.outcomes import Exit, RunError
from scriptlangs.pascal.model.turbo import exception_classes
from scriptlangs.pascal.runtime.checks import Fault as Fault
from scriptlangs.pascal.runtime.checks import Jump, bad_access, bad_pointer
from scriptlangs.pascal.runtime.machine import Machine
from scriptlangs.pascal.runtime.values import Value

_UNHANDLED = 217
# What `sysutils` makes of each number; any other is one of input and output.
_CLASSES = {
    200: ("EDivByZero", "Division by zero"),
    201: ("ERangeError", "Range check error"),
    202: ("EStackOverflow", "Stack overflow"),
    203: ("EOutOfMemory", "Out of memory"),
    204: ("EInvalidPointer", "Invalid pointer operation"),
    205: ("EOverflow", "Floating point overflow"),
    207: ("EInvalidOp", "Invalid floating point operation"),
    208: ("EZeroDivide", "Floating point division by zero"),
    215: ("EIntOverflow", "Arithmetic overflow"),
    216: ("EAccessViolation", "Access violation"),
    227: ("EAssertionFailed", "Assertion failed"),
}
_FILE_ERRORS = {
    2: "File not found", 3: "Invalid filename", 4: "Too many open files", 5: "Access denied",
    6: "Invalid file handle", 15: "Invalid drive specified", 100: "Read past end of file",
    101: "Disk Full", 102: "File not assigned", 103: "File not open",
    104: "File not open for input", 105: "File not open for output", 106: "Invalid input",
}  # fmt: skip


class Raised(Fault):
    """An exception, of a class of `sysutils` or of one that the program derives from those."""

    def __init__(self, class_name: str, text: bytes) -> None:
        super().__init__(_UNHANDLED, f"{class_name}: {text.decode('utf-8', 'replace')}")
        self.class_name = class_name
        self.text = text
        self.instance: Value = None

    def __reduce__(self) -> tuple[object, ...]:
        return RunError, (self.message,), {**self.__dict__, "instance": None}


def explain(fault: Exception) -> RunError | None:
    """The error for what Python raises in generated code."""
    if isinstance(fault, ZeroDivisionError):
        return Fault(200, "division by zero")  # reals go through `divide_by_zero`
    if isinstance(fault, RecursionError):
        return Fault(202, "calls are nested too deeply", "does the recursion ever end?")
    if isinstance(fault, OverflowError):
        return Fault(205, "real overflow: the result is too large")
    if isinstance(fault, IndexError | NameError | TypeError | ValueError | AttributeError):
        return bad_access()
    return None


def divide_by_zero(dividend: float) -> float:
    raise Fault(208 if dividend else 207, "division by zero")


def status_of(error: RunError, has_exceptions: bool) -> int:
    number: int | None = getattr(error, "number", None)
    return error.status if number is None else _UNHANDLED if has_exceptions else number


def create(ancestry: tuple[str, ...], message: bytes, number: int = 0) -> list[Value]:
    return [[ancestry[0].encode(), message, number, ancestry, None]]


@cache
def _ancestry_of(name: str) -> tuple[str, ...]:
    found = exception_classes().get(name)
    return found.ancestry if found else (name, "Exception")


def for_number(number: int) -> list[Value]:
    """The exception for a run-time error."""
    name, text = _CLASSES.get(number) or ("EInOutError", _FILE_ERRORS.get(number, "Error"))
    return create(_ancestry_of(name), text.encode(), number)


def caught(machine: Machine, fault: Exception) -> Value:
    """The exception for a fault; one that no program may handle goes on."""
    error = fault if isinstance(fault, RunError) else explain(fault)
    number: int | None = getattr(error, "number", None)
    if number is None:
        raise fault
    machine.quiet_depth = 0  # it may have cut short a statement under {$I-}
    if isinstance(error, Raised):
        exception = error.instance or create(_ancestry_of(error.class_name), error.text, number)
    else:
        exception = for_number(number)
    exception[0][-1] = fault
    return exception


def is_a(exception: Value, class_name: str) -> bool:
    return bool(exception) and class_name in exception[0][-2]


def as_a(exception: Value, class_name: str) -> Value:
    if exception and not is_a(exception, class_name):
        raise Raised("EInvalidCast", b"Invalid type cast")
    return exception


def describe(fields: list[bytes]) -> bytes:
    return b"%s: %s" % (fields[0], fields[1])


def throw(exception: Value) -> None:
    """One that is raised again keeps the place where it began."""
    name, text, _, _, earlier = (exception or bad_pointer(exception, "the exception"))[0]
    if earlier is not None and getattr(earlier, "text", text) == text:
        raise earlier
    error = Raised(name.decode(), text)
    error.instance = exception
    raise error


def may_finish(after_halt: bool) -> bool:
    """Whether a `finally` or a finalization runs: not where a limit or a signal ends the run."""
    fault = sys.exception()
    return (
        fault is None
        or isinstance(fault, Exception | Jump)
        or (after_halt and isinstance(fault, Exit))
    )
