"""How library functions are declared. The tables are filled on import, and only read after."""

from collections.abc import Callable
from typing import Any, TypeVar

from scriptlangs.core.errors import RunError
from scriptlangs.pika_strings.runtime.frames import Arguments, Frame
from scriptlangs.pika_strings.runtime.machine import Routine
from scriptlangs.pika_strings.runtime.values import Value, text

_Action = TypeVar("_Action", bound=Callable[[Frame], Value])
Reader = Callable[[Any], Any]

GLOBALS: dict[str, Value] = {}
ROUTINES: dict[Value, Routine] = {}


def register(name: str, routine: Routine) -> None:
    """A name in angle brackets is a native. Any other has a value that classifies as a function."""
    value = name if name.startswith("<") else f"{{ /* library */ <{name}> }}"
    GLOBALS[name.strip("<>")] = value
    ROUTINES[value] = routine


def with_frame(name: str) -> Callable[[_Action], _Action]:
    """Declare a function that needs a frame: it follows references, or calls back."""

    def declare(action: _Action) -> _Action:
        register(name, lambda caller, callee, arguments: action(Frame(caller, callee, arguments)))
        return action

    return declare


def plain(name: str, function: Callable[..., Value], *readers: Reader) -> None:
    """Declare a function of one or two values. Each has a reader; the last is read first."""
    count, first, last = len(readers), readers[0], readers[-1]

    def routine(caller: Frame, callee: str | None, arguments: Arguments) -> Value:
        if len(arguments) != count or None in arguments:
            own = Frame(caller, callee, arguments).own
            arguments = [own[f"${position}"] for position in reversed(range(count))][::-1]
        if count == 1:
            return function(first(arguments[0]))
        second = last(arguments[1])
        return function(first(arguments[0]), second)

    register(name, routine)


def as_given(value: Value) -> Value:
    return value


def argument(frame: Frame, position: int) -> Value:
    return frame.own[f"${position}"]


def text_argument(frame: Frame, position: int) -> str:
    return text(frame.own[f"${position}"])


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
