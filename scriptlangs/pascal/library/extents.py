"""Variables seen as bytes."""

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.pascal.model import types
from scriptlangs.pascal.model.layout import layout_of, offset_of
from scriptlangs.pascal.model.types import Type
from scriptlangs.pascal.runtime.machine import Machine
from scriptlangs.pascal.runtime.packing import packer_of
from scriptlangs.pascal.runtime.values import Value, padding_of, slot_of


class Extent:
    """A variable of `type`, at `offset` within the whole variable `container[key]`.

    Bytes can run on past it into the rest of that whole, as in `move(a[1], b[1], sizeof(a))`.
    """

    def __init__(self, container: Value, key: int, whole: Type, offset: int, type: Type) -> None:
        self.container = container
        self.key = key
        self.whole = whole
        self.offset = offset
        self.type = type

    @property
    def size(self) -> int:
        return layout_of(self.type).size

    def at(self, offset: int, type: Type) -> "Extent":
        return Extent(self.container, self.key, self.whole, offset, type)

    def _require_room(self, count: int) -> None:
        room = max(layout_of(self.whole).size - self.offset, 0)
        if self.offset < 0 or count > room:
            raise RunError(f"{count} bytes reach beyond the variable, which has room for {room}")

    def read(self, machine: Machine, count: int) -> bytes:
        self._require_room(count)
        return _read(machine, self.container[self.key], self.whole, self.offset, count)

    def write(self, machine: Machine, data: bytes) -> None:
        self._require_room(len(data))
        _write(machine, self.container, self.key, self.whole, self.offset, data)

    def value(self, machine: Machine) -> Value:
        return packer_of(machine, self.type).unpack(self.read(machine, self.size))

    def assign(self, machine: Machine, value: Value) -> None:
        self.write(machine, packer_of(machine, self.type).pack(value))

    def find(self) -> tuple[Value, int] | None:
        """The container and key of the component that has just this type and offset."""
        container, key, type, offset = self.container, self.key, self.whole, self.offset
        while offset or not types.same(type, self.type):
            parts = _parts(type, offset, 1)
            if not parts or not 0 <= offset < layout_of(type).size:
                return None
            container = container[key]
            key, start, type = parts[0]
            offset -= start
        return container, key


def _parts(type: Type, offset: int, count: int) -> list[tuple[int, int, Type]] | None:
    """The slot, offset and type of the components that some bytes touch, unless it is one piece."""
    if isinstance(type, types.Array):
        size = layout_of(type.element).size
        touched = range(offset // size, -(-(offset + count) // size))
        return [(index + padding_of(type), index * size, type.element) for index in touched]
    if isinstance(type, types.Record) and not type.body.part:
        fields = [(slot_of(each), offset_of(type, each), each.type) for each in type.body.fields]
        return [
            each for each in fields if offset - layout_of(each[2]).size < each[1] < offset + count
        ]
    return None


def _read(machine: Machine, value: Value, type: Type, offset: int, count: int) -> bytes:
    packer = packer_of(machine, type)
    parts = None if count == packer.size else _parts(type, offset, count)
    if parts is None:
        return packer.pack(value)[offset : offset + count]
    data = bytearray(count)
    for slot, start, part in parts:
        first, end = max(start, offset), min(start + layout_of(part).size, offset + count)
        data[first - offset : end - offset] = _read(
            machine, value[slot], part, first - start, end - first
        )
    return bytes(data)


def _write(
    machine: Machine, container: Value, key: int, type: Type, offset: int, data: bytes
) -> None:
    packer, stop = packer_of(machine, type), offset + len(data)
    parts = None if len(data) == packer.size else _parts(type, offset, len(data))
    if parts is None:
        if len(data) < packer.size:
            old = packer.pack(container[key])
            data = old[:offset] + data + old[stop:]
        machine.storage.store(container, key, type, packer.unpack(data))
        return
    for slot, start, part in parts:
        first, end = max(start, offset), min(start + layout_of(part).size, stop)
        _write(
            machine, container[key], slot, part, first - start, data[first - offset : end - offset]
        )
