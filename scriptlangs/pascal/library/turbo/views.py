"""The bytes of a variable as a variable of another type, which is what a cast makes of them."""

from collections.abc import Iterable, Iterator

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.pascal.library.extents import Extent
from scriptlangs.pascal.model import types
from scriptlangs.pascal.model.layout import layout_of
from scriptlangs.pascal.model.types import Type
from scriptlangs.pascal.runtime.machine import Machine
from scriptlangs.pascal.runtime.packing import packer_of
from scriptlangs.pascal.runtime.values import Value


class _Parts:
    """Stands for the list of an array or a record; only the parts that are used need exist."""

    def __init__(self, machine: Machine, extent: Extent, type: Type, offset: int = 0) -> None:
        self._machine = machine
        self._extent = extent
        self._type = type
        self._offset = offset

    def __len__(self) -> int:
        type = self._type
        return len(type.body.fields) if isinstance(type, types.Record) else self._array.length

    @property
    def _array(self) -> types.Array:
        assert isinstance(self._type, types.Array)
        return self._type

    def _part(self, slot: int) -> tuple[Type, int]:
        if isinstance(self._type, types.Record):
            start = layout_of(self._type, turbo=True).offsets[slot]
            return self._type.body.fields[slot].type, self._offset + start
        element = self._array.element
        return element, self._offset + slot * layout_of(element, turbo=True).size

    def __iter__(self) -> Iterator[Value]:
        return map(self.__getitem__, range(len(self)))

    def __getitem__(self, slot: int | slice) -> Value:
        if isinstance(slot, slice):
            return [self[each] for each in range(len(self))[slot]]
        type, offset = self._part(slot)
        if found := _own_part(self._extent, type, offset):
            return found[0][found[1]]
        if isinstance(type, types.Record) and type.body.part:
            raise RunError("a variable of another type cannot be cast to a record with variants")
        if type.is_aggregate:
            return _Parts(self._machine, self._extent, type, offset)
        return self._extent.at(self._extent.offset + offset, type).value(self._machine)

    def __setitem__(self, slot: int | slice, value: Value) -> None:
        if isinstance(slot, slice):
            self._store(zip(range(len(self))[slot], list(value), strict=True))
        else:
            self._store([(slot, value)])

    def _store(self, values: Iterable[tuple[int, Value]]) -> None:
        for slot, value in values:
            type, offset = self._part(slot)
            if found := _own_part(self._extent, type, offset):
                self._machine.storage.store(*found, type, value)
            else:
                data = packer_of(self._machine, type).pack(value)
                self._extent.at(self._extent.offset + offset, type).write(self._machine, data)


def _own_part(extent: Extent, type: Type, offset: int) -> tuple[Value, int] | None:
    """The container and key of a part that has this very type, and so needs no bytes."""
    return extent.at(extent.offset + offset, type).find()


def viewed(machine: Machine, variable: Extent, type: Type) -> Value:
    """A pointer to it."""
    return _Parts(machine, variable, types.Array(types.Ordinal("", 0, 0), type, packed=False))
