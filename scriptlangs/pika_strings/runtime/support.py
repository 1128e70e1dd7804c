"""What generated code calls, apart from the operators."""

from typing import NoReturn

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.pika_strings.runtime.frames import Body, Frame
from scriptlangs.pika_strings.text import values
from scriptlangs.pika_strings.text.values import Value


class Unread:
    """The result of an expression that names a variable, before anything has needed its value."""

    __slots__ = ("identifier",)

    def __init__(self, identifier: str) -> None:
        self.identifier = identifier


Result = Value | Unread


def settle(frame: Frame, result: Result) -> Value:
    return frame.read(result.identifier) if isinstance(result, Unread) else result


def name_of(result: Result) -> str | None:
    return result.identifier if isinstance(result, Unread) else None


def lvalue(result: Result) -> str:
    if not isinstance(result, Unread):
        raise RunError("Invalid lvalue", "only a variable or an element can stand here")
    return result.identifier


def store(table: dict[str, Value], name: str, value: Value) -> Value:
    table[name] = value
    return value


def extend(frame: Frame, identifier: str, more: str) -> str:
    """`#=`. With no other reference to the text, CPython lengthens it in place.

    If that fails for want of memory, the text is gone and the variable is left void.
    """
    owner, name = frame.locate(identifier)
    table = owner.own
    if name not in table:
        raise KeyError(identifier)
    text = values.text(table[name])
    table[name] = ""
    text += more
    table[name] = text
    return text


def lengthen(frame: Frame, identifier: str, start: Value, more: str) -> Value:
    """Assigns `start # more`. The variable lets go first, in case `start` is its own text."""
    owner, name = frame.locate(identifier)
    if not isinstance(start, str):
        start = values.text(start)
    if name not in owner.own:
        return frame.write(identifier, start + more)
    owner.own[name] = ""
    start += more
    owner.own[name] = start
    return start


def make_lambda(frame: Frame, literal: Body) -> str:
    return f">{(frame.closure or frame).label}{frame.machine.define(literal)}"


def undefined(identifier: str) -> NoReturn:
    raise KeyError(identifier)


def fail(message: str) -> NoReturn:
    raise RunError(message)
