"""Variables seen as bytes."""

from copy import copy

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.pascal.model import types
from scriptlangs.pascal.model.layout import layout_of
from scriptlangs.pascal.model.types import Type
from scriptlangs.pascal.runtime.exceptions import Fault
from scriptlangs.pascal.runtime.machine import Machine
from scriptlangs.pascal.runtime.packing import packer_of
from scriptlangs.pascal.runtime.values import Value, padding_of, slot_of


def beyond(count: int, room: int, turbo: bool) -> RunError:
    message = f"{count} bytes reach beyond the variable, which has room for {room}"
    return Fault(216, message) if turbo else RunError(message)


class Extent:
    """A variable of `type`, at `offset` within the whole variable `container[key]`.

    Bytes can run on past it into the rest of that whole, as in `move(a[1], b[1], sizeof(a))`.
    """

    def __init__(
        self, container: Value, key: int, whole: Type, offset: int, type: Type, turbo: bool = False
    ) -> None:
        self.container = container
        self.key = key
        self.whole = whole
        self.offset = offset
        self.type = type
        self.turbo = turbo

    @property
    def size(self) -> int:
        return layout_of(self.type, self.turbo).size

    @property
    def room(self) -> int:
        """How many bytes there are from its start to the end of the whole."""
        return max(layout_of(self.whole, self.turbo).size - self.offset, 0)

    def at(self, offset: int, type: Type) -> "Extent":
        moved = copy(self)
        moved.offset, moved.type = offset, type
        return moved

    def row(self) -> tuple[Value, int, Type] | None:
        """The container, first key and type of the variables that make up the whole."""
        return self.container, self.key, self.whole

    def require_room(self, count: int) -> None:
        if count > self.room or (count and self.offset < 0):
            raise beyond(count, self.room, self.turbo)

    def read(self, machine: Machine, count: int) -> bytes:
        self.require_room(count)
        return _read(machine, self.container[self.key], self.whole, self.offset, count)

    def write(self, machine: Machine, data: bytes) -> None:
        self.require_room(len(data))
        _write(machine, self.container, self.key, self.whole, self.offset, data)

    def value(self, machine: Machine) -> Value:
        return packer_of(machine, self.type).unpack(self.read(machine, self.size))

    def assign(self, machine: Machine, value: Value) -> None:
        self.write(machine, packer_of(machine, self.type).pack(value))

    def find(self) -> tuple[Value, int] | None:
        """The container and key of the component that has just this type and offset."""
        container, key, type, offset = self.container, self.key, self.whole, self.offset
        while offset or not types.same(type, self.type):
            parts = parts_of(type, offset, 1, self.turbo)
            if not parts or not 0 <= offset < layout_of(type, self.turbo).size:
                return None
            container = container[key]
            key, start, type = parts[0]
            offset -= start
        return container, key


def parts_of(
    type: Type, offset: int, count: int, turbo: bool
) -> list[tuple[int, int, Type]] | None:
    """The slot, offset and type of the components that some bytes touch, unless it is one piece."""
    if isinstance(type, types.Array):
        size = layout_of(type.element, turbo).size
        touched = range(offset // size, -(-(offset + count) // size))
        return [(index + padding_of(type), index * size, type.element) for index in touched]
    if isinstance(type, types.Record) and not type.body.part:
        return [
            (slot_of(field), start, field.type)
            for field, start in zip(type.body.fields, layout_of(type, turbo).offsets, strict=True)
            if offset - layout_of(field.type, turbo).size < start < offset + count
        ]
    return None


def _read(machine: Machine, value: Value, type: Type, offset: int, count: int) -> bytes:
    packer, turbo = packer_of(machine, type), machine.dialect.turbo
    if isinstance(type, types.Array):
        return read_elements(machine, value, padding_of(type), type.element, offset, count)
    parts = None if count == packer.size else parts_of(type, offset, count, turbo)
    if parts is None:
        return packer.pack(value)[offset : offset + count]
    data = bytearray(count)
    for slot, start, part in parts:
        first, end = max(start, offset), min(start + layout_of(part, turbo).size, offset + count)
        data[first - offset : end - offset] = _read(
            machine, value[slot], part, first - start, end - first
        )
    return bytes(data)


def read_elements(
    machine: Machine, items: Value, padding: int, element: Type, offset: int, count: int
) -> bytes:
    """Some bytes of an array, whose first element is `items[padding]`."""
    packer = packer_of(machine, element)
    if not count:
        return b""
    first, inner = divmod(offset, packer.size)
    if inner + count <= packer.size:
        return _read(machine, items[padding + first], element, inner, count)
    stop = -(-(offset + count) // packer.size)
    return packer.pack_all(items[padding + first : padding + stop])[inner : inner + count]


def _write(
    machine: Machine, container: Value, key: int, type: Type, offset: int, data: bytes
) -> None:
    if isinstance(type, types.Array):
        write_elements(machine, container[key], padding_of(type), type.element, offset, data)
        return
    packer, stop, turbo = packer_of(machine, type), offset + len(data), machine.dialect.turbo
    is_whole = len(data) == packer.size and not type.holds_file
    parts = None if is_whole else parts_of(type, offset, len(data), turbo)
    if parts is None and not type.holds_file:  # a file stays as it is
        if len(data) < packer.size:
            old = packer.pack(container[key])
            data = old[:offset] + data + old[stop:]
        machine.storage.store(container, key, type, packer.unpack(data))
    for slot, start, part in parts or ():
        first, end = max(start, offset), min(start + layout_of(part, turbo).size, stop)
        _write(
            machine, container[key], slot, part, first - start, data[first - offset : end - offset]
        )


def write_elements(
    machine: Machine, items: Value, padding: int, element: Type, offset: int, data: bytes
) -> None:
    """The reverse of `read_elements`."""
    packer = packer_of(machine, element)
    if not data:
        return
    first, inner = divmod(offset, size := packer.size)
    slot = padding + first
    if inner:
        _write(machine, items, slot, element, inner, data[: size - inner])
        slot, data = slot + 1, data[size - inner :]
    count, rest = divmod(len(data), size)
    if rest:
        _write(machine, items, slot + count, element, 0, data[-rest:])
        data = data[:-rest]
    if element.holds_file:
        for index in range(count):
            _write(machine, items, slot + index, element, 0, data[index * size :][:size])
    elif count:
        is_uniform = data == data[:size] * count  # as after `fill`
        values = [packer.unpack(data)] * count if is_uniform else packer.unpack_all(data, 0, count)
        store_all(machine, items, slot, element, values)


def store_all(
    machine: Machine, items: Value, slot: int, element: Type, values: list[Value]
) -> None:
    """Assign to neighbouring elements."""
    if element.is_aggregate:
        copy = machine.storage.copier(element)
        for index, value in enumerate(values, slot):
            copy(items[index], value)
    else:
        items[slot : slot + len(values)] = values
