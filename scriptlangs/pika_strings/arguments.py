"""Checks what Python programs pass to the string functions. Scripts' calls do not come here."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import wraps
from operator import call, index
from typing import NoReturn, ParamSpec, SupportsFloat, SupportsIndex, TypeVar

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.pika_strings.text.literals import escape
from scriptlangs.pika_strings.text.numerals import number_text

_Parameters = ParamSpec("_Parameters")
_Result = TypeVar("_Result")
# Takes a value and what to call it. Gives the value to use, or raises `RunError`.
Check = Callable[[object, str], object]

# Beyond the length of any text, and short enough for a message.
_LARGEST_COUNT = 10**100


def checked(
    function: Callable[_Parameters, _Result], *checks: Check
) -> Callable[_Parameters, _Result]:
    """The function, with a check for each of its parameters."""
    names = function.__code__.co_varnames[: function.__code__.co_argcount]
    subjects = [f"'{name}' of {function.__name__}()" for name in names]
    by_name = dict(zip(names, zip(checks, subjects, strict=True), strict=True))
    untyped: Callable[..., _Result] = function
    # Arguments of just these types need no further look.
    usual = tuple(str if check is string else int if check is count else None for check in checks)

    def converted(given: Sequence[object], named: dict[str, object]) -> list[object]:
        for name in named.keys() & by_name:
            check, subject = by_name[name]
            named[name] = check(named[name], subject)
        values = map(call, checks, given, subjects)
        return [*values, *given[len(checks) :]]

    @wraps(function)
    def checking(*given: _Parameters.args, **named: _Parameters.kwargs) -> _Result:
        is_usual = not named and (*map(type, given),) == usual[: len(given)]
        values = given if is_usual else converted(given, named)
        try:
            return untyped(*values, **named)
        except MemoryError:
            raise RunError(f"Out of memory in {function.__name__}()") from None

    checking.__module__ = __package__  # where pickle finds it
    return checking


def refuse(value: object, subject: str, wanted: str) -> NoReturn:
    raise RunError(f"{subject} must be {wanted}, not {type(value).__name__}")


def string(value: object, subject: str) -> str:
    return value if isinstance(value, str) else refuse(value, subject, "a string")


def number(value: object, subject: str) -> float:
    if isinstance(value, int | float):
        return value
    with suppress(TypeError, ValueError, OverflowError):
        if isinstance(value, SupportsIndex):
            return index(value)
        if isinstance(value, SupportsFloat):
            return float(value)
    refuse(value, subject, "a number")


def numeral(value: object, subject: str) -> float:
    """A number, or its digits."""
    if not isinstance(value, str):
        return number(value, subject)
    try:
        return float(value)
    except ValueError:
        raise RunError(f"Invalid number: {escape(value)}", f"{subject} must be one") from None


def whole(value: object, subject: str) -> int:
    size = number(value, subject)
    if isinstance(size, int):
        return size
    if not size.is_integer():
        shown = "nan" if math.isnan(size) else number_text(size)
        raise RunError(f"Invalid integer: '{shown}'", f"{subject} must be a whole number")
    # A `Decimal` or a `Fraction` has more digits than its float.
    return int(value) if hasattr(value, "__int__") else int(size)


def count(value: object, subject: str) -> int:
    size = value if type(value) is int else whole(value, subject)
    return size if abs(size) < _LARGEST_COUNT else _LARGEST_COUNT * (1 if size > 0 else -1)


def bound(value: object, subject: str) -> int:
    """An end of a range, which may be infinite."""
    if isinstance(value, float) and math.isinf(value):
        return _LARGEST_COUNT if value > 0 else -_LARGEST_COUNT
    return count(value, subject)


def optional(check: Check) -> Check:
    return lambda value, subject: None if value is None else check(value, subject)


def queue(value: object, subject: str) -> object:
    is_fit = hasattr(value, "extend") and not isinstance(value, bytearray | type)
    return value if is_fit else refuse(value, subject, "a list")


def callback(result: Check | None = None, trusted: Sequence[tuple[object, object]] = ()) -> Check:
    """A function, and a check of what it gives. Its own exceptions pass through.

    For each of the `trusted` functions, its partner is used as it is.
    """

    def check(value: object, subject: str) -> object:
        if not callable(value):
            refuse(value, subject, "a function")
        for function, partner in trusted:
            if value is function:
                return partner
        outcome = f"the result of {subject}"

        def calling(*texts: str) -> object:
            try:
                answer = value(*texts)
            except TypeError as error:
                if error.__traceback__ and error.__traceback__.tb_next:
                    raise
                raise RunError(f"{subject} cannot be called so: {error}") from None
            return result(answer, outcome) if result else None

        return calling

    return check
