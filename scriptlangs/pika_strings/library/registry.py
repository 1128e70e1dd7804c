"""How library functions are declared. The tables are filled on import, and only read after."""

from collections.abc import Callable
from typing import Any, TypeVar

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.pika_strings.runtime.frames import Arguments, Frame, Frameless, Routine
from scriptlangs.pika_strings.text.values import Value, text

_Action = TypeVar("_Action", bound=Callable[[Frame], Value])
Reader = Callable[[Any], Any]

GLOBALS: dict[str, Value] = {}
ROUTINES: dict[Value, Routine | Frameless] = {}


def register(name: str, routine: Routine | Frameless) -> None:
    """A name in angle brackets is a native. Any other has a value that classifies as a function."""
    value = name if name.startswith("<") else f"{{ /* library */ <{name}> }}"
    GLOBALS[name.strip("<>")] = value
    ROUTINES[value] = routine


def with_frame(name: str) -> Callable[[_Action], _Action]:
    """Declare a function that needs a frame: it follows references, or calls back."""

    def declare(action: _Action) -> _Action:
        register(name, Routine(action))
        return action

    return declare


def plain(name: str, function: Callable[..., Value], *readers: Reader) -> None:
    """Declare a function of one or two values. Each has a reader; the last is read first."""
    first, last = readers[0], readers[-1]

    def of_one(caller: Frame, arguments: Arguments) -> Value:
        if not arguments or arguments[0] is None:
            raise KeyError("$0")
        return function(first(arguments[0]))

    def of_two(caller: Frame, arguments: Arguments) -> Value:
        if len(arguments) < 2 or arguments[1] is None:
            raise KeyError("$1")
        second = last(arguments[1])
        if arguments[0] is None:
            raise KeyError("$0")
        return function(first(arguments[0]), second)

    register(name, of_one if len(readers) == 1 else of_two)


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
