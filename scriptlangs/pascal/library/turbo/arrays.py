"""Dynamic arrays. One is a list, or the empty tuple."""

import sys
from collections.abc import Iterator, Sequence
from itertools import chain

from scriptlangs.pascal.model import types
from scriptlangs.pascal.model.types import Type
from scriptlangs.pascal.runtime.checks import Fault
from scriptlangs.pascal.runtime.machine import Machine
from scriptlangs.pascal.runtime.values import Cell, Value


def copied(
    machine: Machine,
    items: Sequence[Value],
    element: Type,
    start: int = 0,
    count: int | None = None,
) -> list[Value]:
    stop = None if count is None else max(start + count, 0)
    chosen = items[max(start, 0) : stop]
    return list(map(machine.storage.cloner(element), chosen) if element.is_aggregate else chosen)


class _Window:
    """Some elements of an array, as an array of their own that is counted from 0."""

    def __init__(self, items: Value, keys: range) -> None:
        self._items = items
        self._keys = keys

    def __len__(self) -> int:
        return len(self._keys)

    def __iter__(self) -> Iterator[Value]:
        return map(self._items.__getitem__, self._keys)

    def __getitem__(self, index: int | slice) -> Value:
        if isinstance(index, slice):
            return [self._items[key] for key in self._keys[index]]
        return self._items[self._keys[index]]

    def __setitem__(self, index: int | slice, value: Value) -> None:
        if isinstance(index, slice):
            for key, each in zip(self._keys[index], value, strict=True):
                self._items[key] = each
        else:
            self._items[self._keys[index]] = value

    def part(self, start: int, stop: int) -> "_Window":
        return _Window(self._items, self._keys[start:stop])


def part(items: Value, first: int, last: int, origin: int) -> Value:
    """`items[first..last]`, where `origin` is the index of the first of all."""
    start, stop = first - origin, max(last + 1, first) - origin
    if start < stop and (start < 0 or stop > len(items)):
        bounds = f"{origin}..{origin + len(items) - 1}"
        raise Fault(201, f"the range {first:d}..{last:d} is outside {bounds}")
    return (
        items.part(start, stop)
        if isinstance(items, _Window)
        else _Window(items, range(start, stop))
    )


def around(variable: Cell) -> Value:
    """One variable as an open array."""
    return _Window(variable.container, range(variable.key, variable.key + 1))


def flattened(rows: Sequence[Sequence[Value]]) -> Iterator[Value]:
    return chain.from_iterable(rows)


def joined(first: Sequence[Value], second: Sequence[Value]) -> list[Value]:
    return [*first, *second]


def same(first: Value, second: Value) -> bool:
    return first is second or not (first or second)


def _references(container: list[Value], key: int) -> int:
    return sys.getrefcount(container[key])


_UNSHARED = _references([[]], 0)


def _own(machine: Machine, array: Cell) -> list[Value]:
    """The variable's list, which it first copies if another variable shares it."""
    assert isinstance(array.type, types.DynamicArray)
    if not array.value or _references(array.container, array.key) > _UNSHARED:
        array.value = copied(machine, array.value, array.type.element)
    items: list[Value] = array.value
    return items


def resize(machine: Machine, array: Cell, length: int, *inner: int) -> None:
    assert isinstance(array.type, types.DynamicArray)
    element = array.type.element
    if length < 0:
        raise Fault(201, f"an array cannot have the length {length}")
    if length * element.cells > types.MAX_CELLS:
        raise Fault(203, f"out of memory: an array of {length:,} elements is too large")
    items, make = _own(machine, array), machine.storage.maker(element)
    del items[length:]
    missing = length - len(items)
    machine.storage.before_allocating(missing * element.cells)
    items += [make()] * missing if types.is_simple(element) else [make() for _ in range(missing)]
    for index in range(length) if inner else ():
        resize(machine, Cell(items, index, element), *inner)


def delete(machine: Machine, array: Cell, start: int, count: int) -> None:
    if 0 <= start < len(array.value) and count > 0:
        del _own(machine, array)[start : start + count]


def insert(machine: Machine, new: Sequence[Value], array: Cell, index: int) -> None:
    assert isinstance(array.type, types.DynamicArray)
    index = max(index, 0)
    if new:
        _own(machine, array)[index:index] = copied(machine, new, array.type.element)
