"""How library functions are declared. The table is filled on import, and only read after."""

from collections.abc import Callable
from typing import TypeVar

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.pika_strings.builtins import FUNCTIONS
from scriptlangs.pika_strings.runtime.frames import Arguments, Frame, Frameless, Routine
from scriptlangs.pika_strings.text.values import Value, text

_Action = TypeVar("_Action", bound=Callable[[Frame], Value])
_Read = TypeVar("_Read")
_Second = TypeVar("_Second")

ROUTINES: dict[Value, Routine | Frameless] = {}


def register(name: str, routine: Routine | Frameless) -> None:
    ROUTINES[FUNCTIONS[name].value] = routine


def with_frame(name: str) -> Callable[[_Action], _Action]:
    """Declare a function that needs a frame: it follows references, or calls back."""

    def declare(action: _Action) -> _Action:
        register(name, Routine(action))
        return action

    return declare


def from_file(name: str) -> Callable[[_Action], _Action]:
    """Declare a function of a built-in file or, by the file's name, the native that sets them."""
    from scriptlangs.pika_strings import extras

    def declare(action: _Action) -> _Action:
        is_file = name.endswith(".pika")
        ROUTINES[f"<{name}>" if is_file else extras.FUNCTIONS[name].value] = Routine(action)
        return action

    return declare


def unary(name: str, function: Callable[[_Read], Value], read: Callable[[Value], _Read]) -> None:
    """Declare a function of one value."""

    def routine(caller: Frame, arguments: Arguments) -> Value:
        if not arguments or arguments[0] is None:
            raise KeyError("$0")
        return function(read(arguments[0]))

    register(name, routine)


def binary(
    name: str,
    function: Callable[[_Read, _Second], Value],
    read_first: Callable[[Value], _Read],
    read_second: Callable[[Value], _Second],
) -> None:
    """Declare a function of two values. The second is read first."""

    def routine(caller: Frame, arguments: Arguments) -> Value:
        if len(arguments) < 2 or arguments[1] is None:
            raise KeyError("$1")
        second = read_second(arguments[1])
        if arguments[0] is None:
            raise KeyError("$0")
        return function(read_first(arguments[0]), second)

    register(name, routine)


def as_given(value: Value) -> Value:
    return value


def argument(frame: Frame, position: int) -> Value:
    arguments = frame.arguments
    if position < len(arguments) and (value := arguments[position]) is not None:
        return value
    raise KeyError(f"${position}")


def text_argument(frame: Frame, position: int) -> str:
    value = argument(frame, position)
    return value if isinstance(value, str) else text(value)


def optional(frame: Frame, position: int, default: Value = "") -> Value:
    return frame.own.get(f"${position}", default)


def arguments_from(frame: Frame, start: int) -> list[Value]:
    """None of them may be omitted."""
    return [argument(frame, position) for position in range(start, len(frame.arguments))]


def check_count(count: int, fewest: int, most: int) -> None:
    if not fewest <= count <= most:
        raise RunError("Too few arguments" if count < fewest else "Too many arguments")


def caller_of(frame: Frame) -> Frame:
    return frame.caller or frame
