"""`@`, `getmem`, and pointers that move along an array."""

from scriptlangs.pascal.model import types
from scriptlangs.pascal.model.layout import layout_of
from scriptlangs.pascal.runtime.checks import Fault, bad_pointer, left_variable
from scriptlangs.pascal.runtime.machine import Machine
from scriptlangs.pascal.runtime.values import Cell, Value


class _Inside:
    """A pointer to any item of a container but the first, for which the container itself does."""

    def __init__(self, container: Value, key: int) -> None:
        self.container = container
        self.key = key

    def _checked(self) -> int:
        if isinstance(self.container, list) and not 0 <= self.key < len(self.container):
            raise left_variable()
        return self.key

    def __getitem__(self, _: int) -> Value:
        return self.container[self._checked()]

    def __setitem__(self, _: int, value: Value) -> None:
        self.container[self._checked()] = value


def place_of(pointer: Value) -> tuple[Value, int]:
    return (pointer.container, pointer.key) if isinstance(pointer, _Inside) else (pointer, 0)


def address_of(variable: Cell) -> Value:
    return _Inside(variable.container, variable.key)


def moved(pointer: Value, steps: int) -> Value:
    container, key = place_of(pointer or bad_pointer(pointer, "the pointer"))
    return _Inside(container, key + steps) if key + steps else container


def same(first: Value, second: Value) -> bool:
    if first is second or not (first and second):
        return first is second
    (one, key), (other, other_key) = place_of(first), place_of(second)
    if one is other:
        return key == other_key
    # An array or a record is the same list wherever a pointer to it was taken.
    return (
        len(one) > key
        and len(other) > other_key
        and type(one[key]) is list
        and one[key] is other[other_key]
    )


def number(pointer: Value) -> int:
    """As an address: zero for `nil`, and the same for the same place."""
    container, key = place_of(pointer)
    return 0 if pointer is False else id(container) + 8 * key


def allocate(machine: Machine, target: types.Type, size: int) -> list[Value]:
    """A pointer to an array gets as many of its elements as fit."""
    element = target.element if isinstance(target, types.Array) else target
    count = max(-(-size // layout_of(element, True).size), 1)
    if count * element.cells > types.MAX_CELLS:
        raise Fault(203, f"out of memory: {size:,} bytes are too many")
    make = machine.storage.maker(element)
    items = [make() for _ in range(count)]
    return items if element is target else [items]


def free(pointer: Value) -> None:
    container, _ = place_of(pointer)
    if pointer is not False:
        (container or bad_pointer(container, "the pointer")).clear()
