"""Filling, moving and comparing variables as bytes."""

from collections.abc import Iterator

from scriptlangs.pascal.library.extents import Extent, parts_of, store_all
from scriptlangs.pascal.model import types
from scriptlangs.pascal.model.layout import layout_of
from scriptlangs.pascal.runtime.machine import Machine
from scriptlangs.pascal.runtime.packing import number_code, packer_of
from scriptlangs.pascal.runtime.values import Value


def _fill(machine: Machine, variable: Extent, count: int, value: int, size: int) -> None:
    if count <= 0:
        return
    variable.require_room(count * size)
    pattern = (value % 256**size).to_bytes(size, "little")
    for items, start, stop, type in _rows(variable, count * size):
        packer = packer_of(machine, type)
        if stop - start > 1 and not packer.size % size:
            each = packer.unpack(pattern * (packer.size // size))
            store_all(machine, items, start, type, [each] * (stop - start))
            return
    variable.write(machine, pattern * count)


def fill_bytes(machine: Machine, variable: Extent, count: int, value: int) -> None:
    _fill(machine, variable, count, value, 1)


def fill_words(machine: Machine, variable: Extent, count: int, value: int) -> None:
    _fill(machine, variable, count, value, 2)


def fill_dwords(machine: Machine, variable: Extent, count: int, value: int) -> None:
    _fill(machine, variable, count, value, 4)


def fill_qwords(machine: Machine, variable: Extent, count: int, value: int) -> None:
    _fill(machine, variable, count, value, 8)


def _rows(variable: Extent, count: int) -> Iterator[tuple[Value, int, int, types.Type]]:
    """Each way to see the bytes as whole variables `items[start:stop]` of a type, largest first."""
    if not (row := variable.row()):
        return
    items, slot, type = row
    offset = variable.offset
    while size := layout_of(type, turbo=True).size:
        steps, offset = divmod(offset, size)
        slot += steps
        if not (offset or count % size or type.holds_file):
            yield items, slot, slot + count // size, type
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
    if first is second:
        return True
    code = number_code(first, turbo=True)
    return code == number_code(second, turbo=True) if code else types.same(first, second)


def move(machine: Machine, source: Extent, target: Extent, count: int) -> None:
    """Values of one type are copied as such: it is quick, and keeps long strings and pointers."""
    if count <= 0:
        return
    source.require_room(count)
    target.require_room(count)
    for origin, start, stop, type in _rows(source, count):
        for items, slot, _, other in _rows(target, count):
            if not _are_alike(type, other):
                continue
            if stop - start == 1:  # its container may be no list
                machine.storage.store(items, slot, type, origin[start])
                return
            values = origin[start:stop]
            if type.is_aggregate and origin is items and start < slot < stop:
                values = list(map(machine.storage.cloner(type), values))
            store_all(machine, items, slot, type, values)
            return
    target.write(machine, source.read(machine, count))


def compare_bytes(machine: Machine, first: Extent, second: Extent, count: int) -> int:
    if count <= 0:
        return 0
    left, right = first.read(machine, count), second.read(machine, count)
    return (left > right) - (left < right)
