"""What generated code calls, apart from the operators."""

from typing import NoReturn

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.pika_strings.runtime import operators
from scriptlangs.pika_strings.runtime.frames import Body, Frame, call, element
from scriptlangs.pika_strings.text import values
from scriptlangs.pika_strings.text.values import Value


class Unread:
    """The result of an expression that names a variable, before anything has needed its value."""

    __slots__ = ("identifier",)

    def __init__(self, identifier: str) -> None:
        self.identifier = identifier


def settle(frame: Frame, result: Value | Unread) -> Value:
    return frame.read(result.identifier) if isinstance(result, Unread) else result


def name_of(result: Value | Unread) -> str | None:
    return result.identifier if isinstance(result, Unread) else None


def lvalue(result: Value | Unread) -> str:
    if not isinstance(result, Unread):
        raise RunError("Invalid lvalue", "only a variable or an element can stand here")
    return result.identifier


def store(table: dict[str, Value], name: str, value: Value) -> Value:
    table[name] = value
    return value


def extend(frame: Frame, identifier: str, more: str) -> str:
    """`#=`. With no other reference to the text, CPython lengthens it in place."""
    owner, name = frame.locate(identifier)
    table = owner.own
    if name not in table:
        raise KeyError(identifier)
    text = values.text(table[name])
    try:
        table[name] = ""
        text += more
    finally:
        table[name] = text
    return text


def make_lambda(frame: Frame, literal: Body) -> str:
    return f">{(frame.closure or frame).label}{frame.machine.define(literal)}"


def undefined(identifier: str) -> NoReturn:
    raise KeyError(identifier)


def fail(message: str) -> NoReturn:
    raise RunError(message)


# The globals of generated code.
NAMESPACE: dict[str, object] = {
    **{name: value for name, value in vars(operators).items() if callable(value)},
    **{
        each.__name__: each
        for each in (
            *(Unread, settle, name_of, lvalue, store, extend, make_lambda, undefined, fail),
            *(call, element, values.text, values.truth),
        )
    },
}
