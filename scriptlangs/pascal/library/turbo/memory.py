"""Filling, moving and comparing variables as bytes."""

from collections.abc import Iterator
from typing import NamedTuple

from scriptlangs.pascal.library.extents import Extent, parts_of, store_all
from scriptlangs.pascal.model import types
from scriptlangs.pascal.model.layout import layout_of
from scriptlangs.pascal.runtime.machine import Machine
from scriptlangs.pascal.runtime.packing import number_code
from scriptlangs.pascal.runtime.values import Value


def _fill(machine: Machine, variable: Extent, count: int, value: int, size: int) -> None:
    if count > 0:
        variable.require_room(count * size)
        variable.write(machine, (value % 256**size).to_bytes(size, "little") * count)


def fill_bytes(machine: Machine, variable: Extent, count: int, value: int) -> None:
    _fill(machine, variable, count, value, 1)


def fill_words(machine: Machine, variable: Extent, count: int, value: int) -> None:
    _fill(machine, variable, count, value, 2)


def fill_dwords(machine: Machine, variable: Extent, count: int, value: int) -> None:
    _fill(machine, variable, count, value, 4)


def fill_qwords(machine: Machine, variable: Extent, count: int, value: int) -> None:
    _fill(machine, variable, count, value, 8)


class _Row(NamedTuple):
    """Neighbouring variables of one type: `items[start:stop]`."""

    items: Value
    start: int
    stop: int
    type: types.Type


def _rows(variable: Extent, count: int) -> Iterator[_Row]:
    """Each way to see the bytes as whole variables, the largest first."""
    if not (row := variable.row()):
        return
    items, slot, type = row
    offset = variable.offset
    while size := layout_of(type, turbo=True).size:
        steps, offset = divmod(offset, size)
        slot += steps
        if not (offset or count % size or type.holds_file):
            yield _Row(items, slot, slot + count // size, type)
        if offset + count > size:
            return
        parts = parts_of(type, offset, 1, turbo=True)
        if not parts:
            return
        items, is_array = items[slot], isinstance(type, types.Array)
        slot, start, type = parts[0]
        offset -= start
        if not is_array and offset + count > layout_of(type, turbo=True).size:
            return


def _are_alike(first: types.Type, second: types.Type) -> bool:
    code = number_code(first, turbo=True)
    return code == number_code(second, turbo=True) if code else types.same(first, second)


def move(machine: Machine, source: Extent, target: Extent, count: int) -> None:
    """Values of one type are copied as such: it is quick, and keeps long strings and pointers."""
    if count <= 0:
        return
    source.require_room(count)
    target.require_room(count)
    for origin in _rows(source, count):
        for place in _rows(target, count):
            if _are_alike(origin.type, place.type):
                if origin.stop - origin.start == 1:  # its container may be no list
                    value = origin.items[origin.start]
                    machine.storage.store(place.items, place.start, place.type, value)
                    return
                values = origin.items[origin.start : origin.stop]
                if origin.type.is_aggregate and origin.items is place.items:
                    values = list(map(machine.storage.cloner(origin.type), values))
                store_all(machine, place.items, place.start, place.type, values)
                return
    target.write(machine, source.read(machine, count))


def compare_bytes(machine: Machine, first: Extent, second: Extent, count: int) -> int:
    if count <= 0:
        return 0
    left, right = first.read(machine, count), second.read(machine, count)
    return (left > right) - (left < right)
