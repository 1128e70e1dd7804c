"""The arguments of the call in hand, and the containers that they name. All is borrowed."""

from scriptlangs.core.native.runtime.memory import Text
from scriptlangs.core.native.subset import load64, store64
from scriptlangs.pika_strings.native.runtime import frames, numbers, objects
from scriptlangs.pika_strings.native.runtime.objects import OMITTED, WIDTH, String, is_whole, spelt
from scriptlangs.pika_strings.native.runtime.state import state


def value(position: int) -> int:
    """0 if it is left out."""
    given = load64(state.arguments + 8 * position) if position < state.count else OMITTED
    return 0 if given == OMITTED else given


def string(position: int) -> int:
    """The same, as a string."""
    given = value(position)
    if is_whole(given):
        given = numbers.text(given)
        store64(state.arguments + 8 * position, given)
    return given


def text_or(position: int, default: Text) -> Text:
    return objects.characters(string(position)) if value(position) else default


def are_given(count: int) -> bool:
    """Whether none of the first so many is left out."""
    for position in range(count):  # noqa: SIM110
        if not value(position):
            return False
    return True


def is_number(position: int) -> bool:
    return value(position) != 0 and numbers.is_number(value(position))


def is_small(given: int) -> bool:
    """Whether a value is an integer that stays as it is in any calculation."""
    return is_whole(given) and abs(given >> 1) < 1_000_000_000


def variable(position: int) -> int:
    """The identifier, if it names a variable of a living frame; else 0."""
    identifier = string(position)
    if not identifier or not frames.locate(state.frame, identifier):
        return 0
    name = frames.name_in(identifier)
    return (
        identifier if name.size > WIDTH or (name.size and not objects.same(name, spelt("$"))) else 0
    )


def are_variables(first: int, beyond: int) -> bool:
    for position in range(first, beyond):  # noqa: SIM110
        if not variable(position):
            return False
    return True


def get(container: int, key: int) -> int:
    """The element, or 0."""
    identifier = frames.element(container, key)
    found = frames.look_up(state.frame, identifier)
    objects.release(identifier)
    return found


def put(container: int, key: int, given: int) -> None:
    identifier = frames.element(container, key)
    frames.store(state.frame, identifier, given)
    objects.release(identifier)


def discard(container: int, key: int) -> None:
    identifier = frames.element(container, key)
    frames.erase(state.frame, identifier)
    objects.release(identifier)


def count_key() -> int:
    return objects.shared(ord("n"))


def front_key() -> int:
    return objects.shared(ord("m"))


def size_of_string(position: int) -> int:
    """In characters."""
    return String(string(position)).size // WIDTH
