"""Variables in a module's memory as the values that the library takes, and back."""

import struct
from collections.abc import Callable

from scriptlangs.pascal.backends.native import protocol
from scriptlangs.pascal.backends.native.host.memory import Memory
from scriptlangs.pascal.backends.native.layouts import STATE_SIZE, Layouts, parts_of
from scriptlangs.pascal.model import types
from scriptlangs.pascal.model.turbo import UNTYPED
from scriptlangs.pascal.model.types import NO_VARIANT, FieldList, Type, VariantPart
from scriptlangs.pascal.runtime.machine import Machine
from scriptlangs.pascal.runtime.packing import packer_of
from scriptlangs.pascal.runtime.values import Value, first_slot, padding_of


class Opaque(list[Value]):
    """A pointer, which the library may move about but not follow."""

    def __init__(self, word: int) -> None:
        super().__init__([None])
        self.word = word


class Marshalling:
    def __init__(
        self,
        machine: Machine,
        memory: Memory,
        layouts: Layouts,
        file_at: Callable[[int, Type], Value],
    ) -> None:
        self._machine = machine
        self._memory = memory
        self._layouts = layouts
        self._file_at = file_at
        self._nil = 0 if layouts.turbo else protocol.IRIE_NIL
        self._shapes: dict[Type, int] = {}

    def pointer(self, word: int) -> Value:
        return False if word == self._nil else Opaque(word) if word else None

    def load(self, address: int, type: Type) -> Value:
        memory, size = self._memory, self._layouts.size(type)
        if self._layouts.is_plain(type):
            return packer_of(self._machine, type).unpack(memory.read(address, size))
        match type:
            case types.Ordinal():
                return memory.number(address, size) != 0
            case types.Real():
                return struct.unpack("<d", memory.view(address, 8))[0]
            case types.String():
                return memory.text_of(memory.number(address))
            case types.Set():
                return self._load_set(address, type)
            case types.Array():
                return [None] * padding_of(type) + self.items(address, type.length, type.element)
            case types.DynamicArray():
                handle = memory.number(address)
                start, length = handle + protocol.SHARED_HEADER, memory.number(handle + 8, 4)
                return self.items(start, length, type.element)
            case types.Record():
                return self._load_fields(address, type, type.body)
        word = memory.number(address)
        if type.holds_file:
            return self._file_at(word, type) if word else self._machine.storage.maker(type)()
        return word if type is types.ADDRESS else self.pointer(word)

    def items(self, start: int, count: int, element: Type) -> list[Value]:
        size = self._layouts.size(element)
        data = self._memory.view(start, count * size)
        if element is UNTYPED:
            return [
                self._item(data[offset : offset + size]) for offset in range(0, len(data), size)
            ]
        if self._layouts.is_plain(element):
            return packer_of(self._machine, element).unpack_all(bytes(data), 0, count)
        return [self.load(start + index * size, element) for index in range(count)]

    def _item(self, data: memoryview) -> tuple[str, Value]:
        """Of an `array of const`."""
        number, word, size = data.cast("q")
        kind = protocol.ITEM_KINDS[number]
        if kind in ("real", "extended"):
            return kind, data.cast("d")[1]
        if kind == "string":
            return kind, self._memory.read(word, size)
        return kind, self.pointer(word) if kind == "pointer" else word

    def _load_set(self, address: int, type: types.Set) -> frozenset[int]:
        if (bitmap := self._layouts.bitmap(type)) is None:
            return members_in(self._memory.text_of(self._memory.number(address)))
        bits = f"{self._memory.number(address, bitmap.size):b}"[::-1]
        return frozenset(bitmap.first + index for index, bit in enumerate(bits) if bit == "1")

    def _load_fields(self, address: int, record: Type, body: FieldList) -> list[Value]:
        offsets = self._layouts.of_body(record, body).offsets
        fields = [self.load(address + offsets[it.number], it.type) for it in body.fields]
        if part := body.part:
            fields.append(self._load_variant(address + offsets[-1], record, part))
        return fields

    def _load_variant(self, address: int, record: Type, part: VariantPart) -> Value:
        """Without a state, nothing tells which variant it is."""
        if not self._layouts.has_state(part):
            return NO_VARIANT, self._memory.read(address, self._layouts.size(part))
        number = self._memory.number(address, STATE_SIZE) - 1
        if not 0 <= number < len(part.variants):
            return NO_VARIANT, b""
        start = address + self._layouts.variants_start(part)
        return [number, b"", *self._load_fields(start, record, part.variants[number])]

    def store(self, address: int, type: Type, value: Value) -> None:
        """Files stay as they are."""
        memory, size = self._memory, self._layouts.size(type)
        if self._layouts.is_plain(type):
            value = list(value) if isinstance(type, types.Array) else value
            memory.write(address, packer_of(self._machine, type).pack(value))
            return
        match type:
            case types.Real():
                memory.write(address, struct.pack("<d", value))
            case types.String():
                self._replace(address, memory.new_text(value))
            case types.DynamicArray():
                self._replace(address, self.new_array(value, type.element))
            case types.Set():
                self._store_set(address, type, value)
            case types.Array():
                self.store_items(address, type.element, value[padding_of(type) :])
            case types.Record():
                self._store_fields(address, type, type.body, value)
            case _ if type.is_reference:
                unknown = self._nil if value is False else 0 if value is None else 1 << 32
                memory.set_number(address, getattr(value, "word", unknown))
            case _ if not type.holds_file:
                memory.set_number(address, value or 0, size)

    def store_items(self, start: int, element: Type, items: list[Value]) -> None:
        for index, each in enumerate(items):
            self.store(start + index * self._layouts.size(element), element, each)

    def _replace(self, address: int, handle: int) -> None:
        old = self._memory.number(address)
        self._memory.set_number(address, handle)
        if old:
            self._memory.enter("release", old)

    def new_array(self, items: list[Value], element: Type) -> int:
        memory, size = self._memory, len(items) * self._layouts.size(element)
        if not items:
            return 0
        if element not in self._shapes:
            shape = self._layouts.handles(element)
            self._shapes[element] = (shape and memory.enter("allocate", len(shape))) or 0
            memory.write(self._shapes[element], shape)
        handle = memory.enter("make_shared", len(items), size, self._shapes[element])
        memory.write(handle + protocol.SHARED_HEADER, bytes(size))
        self.store_items(handle + protocol.SHARED_HEADER, element, items)
        return handle

    def _store_set(self, address: int, type: types.Set, members: frozenset[int]) -> None:
        if bitmap := self._layouts.bitmap(type):
            bits = sum(1 << each - bitmap.first for each in members if each >= bitmap.first)
            self._memory.set_number(address, bits, bitmap.size)
        else:
            edges = sorted(members ^ {each + 1 for each in members})
            self._replace(address, self._memory.new_text(struct.pack(f"<{len(edges)}q", *edges)))

    def _store_fields(self, address: int, record: Type, body: FieldList, fields: Value) -> None:
        layouts = self._layouts
        offsets = layouts.of_body(record, body).offsets
        for part, offset, value in zip(
            parts_of(body), offsets, fields[first_slot(body) :], strict=True
        ):
            if not isinstance(part, VariantPart):
                assert isinstance(part, Type)
                self.store(address + offset, part, value)
                continue
            if layouts.has_state(part):
                self._memory.set_number(address + offset, value[0] + 1, STATE_SIZE)
            start = address + offset + layouts.variants_start(part)
            if value[0] != NO_VARIANT:
                self._store_fields(start, record, part.variants[value[0]], value)
            else:
                self._memory.write(
                    start, value[1][: layouts.size(part) - layouts.variants_start(part)]
                )


def members_in(ranges: bytes) -> frozenset[int]:
    return frozenset(each for run in struct.iter_unpack("<2q", ranges) for each in range(*run))
