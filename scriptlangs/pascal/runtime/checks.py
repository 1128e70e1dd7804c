"""The slow sides of the checks in generated code, and the errors that they raise.

A function for a check that failed takes the faulty value first.
"""

import struct
from collections.abc import Sized
from typing import NoReturn

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.pascal.model.types import INTEGER, MAX_WORD, Ordinal, String, Type

MAX_SET_SIZE = 1 << 20
DISPOSED: list[object] = []  # equal to the cell of a variable that is gone
CHARACTERS = tuple(bytes([code]) for code in range(256))


class Fault(RunError):
    """An error to which Free Pascal gives a `number`."""

    def __init__(self, number: int, message: str, hint: str | None = None) -> None:
        super().__init__(message, hint)
        self.number = number

    def __reduce__(self) -> tuple[object, ...]:
        return RunError, (self.message,), self.__dict__


class Jump(BaseException):
    """A goto on its way to `region`, a token of one activation of a statement sequence."""

    def __init__(self, region: object, order: int) -> None:
        self.region = region
        self.order = order


def wrap_mixed(number: int) -> int:
    return number if INTEGER.low <= number <= MAX_WORD else number & MAX_WORD


def wrapped(number: int, low: int, high: int) -> int:
    return (number - low) % (high - low + 1) + low


def overflowed(number: int, type: Ordinal) -> int:
    if not type.extent[0] <= number <= type.extent[1]:
        raise Fault(215, f"integer overflow: the result {number} does not fit in {type}")
    return number


def overflow(number: int) -> int:
    if abs(number) > INTEGER.high:
        raise RunError(f"integer overflow: the result {number} is beyond maxint")
    return number


def real_overflow(value: float) -> NoReturn:
    raise Fault(205, "real overflow: the result is too large")


def out_of_range(value: int, type: Ordinal, what: str) -> NoReturn:
    raise Fault(201, f"{what} {type.show(value)} is outside {type.bounds}")


def no_neighbour(value: int, type: Ordinal) -> NoReturn:
    if value > type.high:
        raise RunError(f"{type.show(value - 1)} has no successor")
    raise RunError(f"{type.show(value + 1)} has no predecessor")


def no_character(code: int) -> NoReturn:
    raise RunError(f"no character has the code {code}; the codes are 0..255")


def no_case(value: int, type: Ordinal) -> NoReturn:
    raise RunError(f"no case matches the value {type.show(value)}")


def undefined(value: object, name: str) -> NoReturn:
    raise RunError(f"{name} is undefined", "give it a value before using it")


def undefined_buffer(value: None, name: str) -> NoReturn:
    raise RunError(f"{name} is undefined", "the file is at its end, or nothing was assigned to it")


def undefined_reference(value: None, name: str) -> NoReturn:
    raise RunError(f"{name} is undefined", "it was never given a value, or it has been disposed")


def no_result(value: None, name: str) -> NoReturn:
    raise RunError(f"the function '{name}' ended without a result")


def bad_pointer(pointer: object, name: str) -> NoReturn:
    if pointer is None:
        undefined_reference(pointer, name)
    if pointer is False:
        raise Fault(216, f"{name} is nil, so it points to nothing")
    raise Fault(216, f"{name} points to a variable that has been disposed")


def left_variable() -> Fault:
    return Fault(216, "the pointer has left the variable that it pointed into")


def bad_access() -> Fault:
    return Fault(216, "a pointer or an index leads to no variable of its type")


def too_large(type: Type) -> NoReturn:
    raise Fault(203, f"out of memory: {type} is too large to make")


def stack_overflow() -> NoReturn:
    message = "calls are nested too deeply for routines with so many local variables"
    raise Fault(202, message, "does the recursion ever end?")


def bad_modulus(divisor: int) -> NoReturn:
    if divisor == 0:
        raise ZeroDivisionError
    raise RunError(f"the right side of mod must be positive, not {divisor:d}")


def shift_count(count: int) -> int:
    if count < 0:
        raise RunError(f"cannot shift by {count} bits")
    return min(count, 32)


def to_single(value: float) -> float:
    try:
        rounded: float = struct.unpack("<f", struct.pack("<f", value))[0]
    except OverflowError:
        raise Fault(205, f"the value {value:g} is too large for a single") from None
    return rounded


def counted(first: int, last: int, step: int, type: Ordinal) -> None:
    """The ends of a for loop have to fit its variable only if it runs."""
    for what, value in (("the first value", first), ("the last value", last)):
        if (last - first) * step >= 0 and not type.low <= value <= type.high:
            out_of_range(value, type, what)


def members(low: int, high: int) -> range:
    if high - low >= MAX_SET_SIZE:
        raise RunError(f"a range in a set can have at most {MAX_SET_SIZE:,} members")
    return range(low, high + 1)


def fit_set(value: frozenset[int], base: Ordinal) -> frozenset[int]:
    for member in (min(value), max(value)) if value else ():
        if not base.low <= member <= base.high:
            out_of_range(member, base, "the set member")
    return value


def too_long(text: bytes, type: String) -> NoReturn:
    message = f"a string of {len(text)} characters does not fit in string[{type.capacity}]"
    raise RunError(message, "declare a longer string, or shorten the value with copy")


def characters(array: list[int], name: str) -> bytes:
    """A fixed string, if it is wholly defined."""
    if None in array:
        undefined(array, f"character {[*array, None].index(None) + 1} of {name}")
    return bytes(array)


def position(items: Sized, index: int) -> int:
    """Where a list or a string keeps its element `index`."""
    if 0 < index <= len(items):
        return index - 1
    kind = "string" if hasattr(items, "find") else "list"  # bytes, or a draft of them
    raise RunError(f"the index {index:d} is outside the {kind}, whose length is {len(items)}")


def outside(index: int, items: Sized | int) -> NoReturn:
    """Takes the array, or its length."""
    length = items if isinstance(items, int) else len(items)
    raise Fault(201, f"the index {index:d} is outside the array, whose length is {length}")


def character_at(text: bytes, index: int, type: String) -> int:
    """A cstring is a buffer: each of its characters, and its last zero, can be reached."""
    if not type.terminated:
        return text[position(text, index)]
    if not 0 < index <= type.capacity + 1:
        raise RunError(f"the index {index:d} is outside 1..{type.capacity + 1}")
    return text[index - 1] if index <= len(text) else 0


def with_character(text: bytes, index: int, code: int, type: String) -> bytes:
    character_at(text, index, type)
    if code and index > type.capacity:
        raise RunError(f"the index {index:d} is outside 1..{type.capacity}")
    return text[: index - 1].ljust(index - 1, b"\0") + CHARACTERS[code] + text[index:]


class Characters:
    """A string variable as a container, so that one of its characters can be a var parameter."""

    read = staticmethod(character_at)
    changed = staticmethod(with_character)

    def __init__(self, container: list[bytes], key: int, type: String) -> None:
        self._container = container
        self._key = key
        self._type = type

    def __getitem__(self, index: int) -> int:
        return self.read(self._container[self._key], index, self._type)

    def __setitem__(self, index: int, code: int) -> None:
        text = self._container[self._key]
        self._container[self._key] = self.changed(text, index, code, self._type)
