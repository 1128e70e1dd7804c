"""The arguments of the call in hand, and the containers that they name. All is borrowed."""

from scriptlangs.core.native.runtime.memory import Text
from scriptlangs.core.native.subset import load64, store64
from scriptlangs.pika_strings.native.runtime import calls, frames, numbers, objects
from scriptlangs.pika_strings.native.runtime.objects import OMITTED, WIDTH, String, is_whole, spelt
from scriptlangs.pika_strings.native.runtime.state import state

# In place of an integer that a twin leaves to Python. It is larger than any other.
ODD = 1_000_000_000
# In characters: a twin that works on each would be too long about more.
_LONGEST_TEXT = 4 << 20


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


def of_frame(position: int) -> int:
    """An argument of the current frame, or 0."""
    name = calls.argument_name(position)
    given = frames.look_up(state.frame, name)
    objects.release(name)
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


def is_void(given: int) -> bool:
    """Or left out."""
    return not given or not (is_whole(given) or String(given).size)


def is_text(position: int) -> bool:
    """Whether it is given, and not too long to go through."""
    return value(position) != 0 and size_of_string(position) <= _LONGEST_TEXT


def as_integer(given: int) -> int:
    """`ODD` for 0, and for all but a small integer that is also spelt as a number."""
    if is_whole(given):
        return given >> 1 if abs(given >> 1) < ODD else ODD
    if not (given and numbers.is_integer(given) and numbers.is_number(given)):
        return ODD
    return numbers.integer(given) if abs(numbers.number(given)) < 1e9 else ODD


def integer(position: int) -> int:
    return as_integer(value(position))


def array(position: int) -> int:
    """The identifier, if its frame lives; else 0. It may have no name, as in `@$`."""
    identifier = string(position)
    return identifier if identifier and frames.locate(state.frame, identifier) else 0


def reference(position: int) -> int:
    """The same, if it means the same in every frame."""
    identifier = array(position)
    return identifier if identifier and objects.first_of(identifier) == frames.COLON else 0


def variable(position: int) -> int:
    """The identifier, if it names a variable of a living frame; else 0."""
    identifier = array(position)
    if not identifier:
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


def count_of(container: int) -> int:
    return as_integer(get(container, count_key()))


def front_of(container: int) -> int:
    return as_integer(get(container, front_key()))


def size_of_string(position: int) -> int:
    """In characters."""
    return String(string(position)).size // WIDTH
