"""The bytes of each type, for files, `sizeof`, `fill`, `move` and external routines.

This is a stored format, which docs/pascal-layout.md describes: it must never change.
"""

import struct
from typing import TYPE_CHECKING, Any

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.pascal import types
from scriptlangs.pascal.types import NO_VARIANT, FieldList, Type, VariantPart

if TYPE_CHECKING:
    from scriptlangs.pascal.runtime.machine import Machine

_MAX_LISTED_MEMBERS = 255


class Layout:
    """As it stands, the layout of a handle (a list, file or object): eight bytes of zero."""

    size = alignment = 8

    def pack(self, value: Any, machine: "Machine") -> bytes:
        """The bytes of a value; whatever is undefined gives zeros."""
        return bytes(self.size)

    def unpack(self, data: bytes, offset: int, machine: "Machine") -> Any:
        return None


class NumberLayout(Layout):
    def __init__(self, code: str) -> None:
        self.code = code
        self._format = struct.Struct(f"<{code}")
        self.size = self.alignment = self._format.size

    def pack(self, value: Any, machine: "Machine") -> bytes:
        try:
            return self._format.pack(value or 0)
        except struct.error:  # out of range, with checks off
            return int(value % 256**self.size).to_bytes(self.size, "little")

    def unpack(self, data: bytes, offset: int, machine: "Machine") -> Any:
        return self._format.unpack_from(data, offset)[0]


class BooleanLayout(Layout):
    size = alignment = 4

    def pack(self, value: Any, machine: "Machine") -> bytes:
        return b"\1\0\0\0" if value else bytes(4)

    def unpack(self, data: bytes, offset: int, machine: "Machine") -> Any:
        return any(data[offset : offset + 4])


class AddressLayout(Layout):
    """An address, or with a `pointer` type, the address of what that points to."""

    def __init__(self, pointer: types.Pointer | None) -> None:
        self._pointer = pointer

    def pack(self, value: Any, machine: "Machine") -> bytes:
        if not value:
            return bytes(8)
        address = machine.memory.address_in(value, self._pointer) if self._pointer else value
        machine.memory.notice(address)
        return int(address % 2**64).to_bytes(8, "little")

    def unpack(self, data: bytes, offset: int, machine: "Machine") -> Any:
        address = int.from_bytes(data[offset : offset + 8], "little")
        if self._pointer is None:
            return address
        return machine.memory.pointer_to(address, self._pointer) if address else False


class StringLayout(Layout):
    def __init__(self, type: types.String) -> None:
        self._type = type
        self.prefix = 0 if type.terminated else 1 if type.capacity < 256 else 4
        self.alignment = self.prefix or 1
        self.size = _round_up(type.capacity + self.alignment, self.alignment)

    def pack(self, value: Any, machine: "Machine") -> bytes:
        text: bytes = (value or b"")[: self._type.capacity]
        length = len(text).to_bytes(self.prefix, "little") if self.prefix else b""
        return (length + text).ljust(self.size, b"\0")

    def unpack(self, data: bytes, offset: int, machine: "Machine") -> Any:
        start = offset + self.prefix
        text = data[start : start + self._type.capacity]
        if self._type.terminated:
            return text.rstrip(b"\0")
        return text[: int.from_bytes(data[offset:start], "little")]


class BitSetLayout(Layout):
    size, alignment = 32, 4

    def pack(self, value: Any, machine: "Machine") -> bytes:
        bits: int = sum(1 << member for member in value or () if 0 <= member < 256)
        return bits.to_bytes(32, "little")

    def unpack(self, data: bytes, offset: int, machine: "Machine") -> Any:
        bits = int.from_bytes(data[offset : offset + 32], "little")
        return frozenset(member for member in range(bits.bit_length()) if bits >> member & 1)


class ListedSetLayout(Layout):
    size, alignment = 4 + 4 * _MAX_LISTED_MEMBERS, 4

    def __init__(self, base: types.Ordinal) -> None:
        self._member = _ordinal_layout(base)

    def pack(self, value: Any, machine: "Machine") -> bytes:
        members = sorted(value or ())
        if len(members) > _MAX_LISTED_MEMBERS:
            limit = f"at most {_MAX_LISTED_MEMBERS} members, not {len(members)}"
            raise RunError(f"as bytes, a set of this type holds {limit}")
        numbers = [
            (each & types.MAX_WORD).to_bytes(4, "little") for each in [len(members), *members]
        ]
        return b"".join(numbers).ljust(self.size, b"\0")

    def unpack(self, data: bytes, offset: int, machine: "Machine") -> Any:
        count = min(int.from_bytes(data[offset : offset + 4], "little"), _MAX_LISTED_MEMBERS)
        places = range(offset + 4, offset + 4 + 4 * count, 4)
        return frozenset(self._member.unpack(data, place, machine) for place in places)


class ArrayLayout(Layout):
    def __init__(self, type: types.Array) -> None:
        self._type = type
        self._element = layout_of(type.element)
        self.size = type.length * self._element.size
        self.alignment = self._element.alignment

    def pack(self, value: Any, machine: "Machine") -> bytes:
        pack = self._element.pack
        return b"".join([pack(each, machine) for each in value[self._type.padding :]])

    def unpack(self, data: bytes, offset: int, machine: "Machine") -> Any:
        element, padding = self._element, [None] * self._type.padding
        if isinstance(element, NumberLayout):
            return [
                *padding,
                *struct.unpack_from(f"<{self._type.length}{element.code}", data, offset),
            ]
        places = range(offset, offset + self.size, element.size)
        return padding + [element.unpack(data, place, machine) for place in places]


class FieldsLayout(Layout):
    """A record or one variant. `members` has the slot, offset and layout of each part."""

    def __init__(self, body: FieldList, packed: bool) -> None:
        self._body = body
        layouts = [layout_of(field.type) for field in body.fields]
        layouts += [layout_of_part(body.part)] if body.part else []
        self.members: list[tuple[int, int, Layout]] = []
        self.alignment = 1 if packed else max((each.alignment for each in layouts), default=1)
        end = 0
        for slot, layout in enumerate(layouts, body.first_slot):
            offset = end if packed else _round_up(end, layout.alignment)
            self.members.append((slot, offset, layout))
            end = offset + layout.size
        # A whole record takes room even if it is empty, so that a file can count them.
        self.size = max(_round_up(end, self.alignment), not body.first_slot)

    def pack(self, value: Any, machine: "Machine") -> bytes:
        data = bytearray(self.size)
        for slot, offset, layout in self.members:
            data[offset : offset + layout.size] = layout.pack(value[slot], machine)
        return bytes(data)

    def unpack(self, data: bytes, offset: int, machine: "Machine") -> Any:
        fields = [layout.unpack(data, offset + place, machine) for _, place, layout in self.members]
        part = self._body.part
        if part and part.tag and (number := part.variant_for(fields[-2])) != NO_VARIANT:
            fields[-1] = layout_of_part(part).unpack_variant(fields[-1][1], number, machine)
        return fields


class UnionLayout(Layout):
    """A variant part. Only a tag, or a later use of a field, can tell which variant bytes hold."""

    def __init__(self, part: VariantPart) -> None:
        self.variants = [FieldsLayout(each, part.packed) for each in part.variants]
        self.alignment = max(each.alignment for each in self.variants)
        self.size = _round_up(max(each.size for each in self.variants), self.alignment)

    def pack(self, value: Any, machine: "Machine") -> bytes:
        own = b"" if value[0] == NO_VARIANT else self.variants[value[0]].pack(value, machine)
        spare: bytes = value[1] or b""
        return (own + spare).ljust(self.size, b"\0")

    def unpack(self, data: bytes, offset: int, machine: "Machine") -> Any:
        return (NO_VARIANT, data[offset : offset + self.size])

    def unpack_variant(self, data: bytes, number: int, machine: "Machine") -> list[Any]:
        variant = self.variants[number]
        return [number, data[variant.size :], *variant.unpack(data, 0, machine)]


def layout_of(type: Type) -> Layout:
    if type.layout is None:
        type.layout = _choose(type)
    layout: Layout = type.layout
    return layout


def layout_of_part(part: VariantPart) -> UnionLayout:
    if part.layout is None:
        part.layout = UnionLayout(part)
    layout: UnionLayout = part.layout
    return layout


def offset_of(record: types.Record, field: types.Field) -> int:
    fields, offset = layout_of(record), 0
    for part, number in field.path:
        assert isinstance(fields, FieldsLayout)
        offset += fields.members[-1][1]
        fields = layout_of_part(part).variants[number]
    assert isinstance(fields, FieldsLayout)
    return offset + next(place for slot, place, _ in fields.members if slot == field.slot)


def _choose(type: Type) -> Layout:
    match type:
        case types.Ordinal():
            return BooleanLayout() if type.host is types.BOOLEAN else _ordinal_layout(type)
        case types.Real():
            return NumberLayout("f" if type.size == 4 else "d")
        case types.String():
            return StringLayout(type)
        case types.Array():
            return ArrayLayout(type)
        case types.Record():
            return FieldsLayout(type.body, bool(type.packed))
        case types.Set(base=types.Ordinal() as base):
            return BitSetLayout() if base.low >= 0 and base.high < 256 else ListedSetLayout(base)
        case types.Pointer():
            return AddressLayout(type)
    return AddressLayout(None) if type is types.ADDRESS else Layout()


def _ordinal_layout(type: types.Ordinal) -> NumberLayout:
    is_signed = type.high < 1 << 8 * type.size - 1 and type.size > 1
    code = {1: "b", 2: "h", 4: "i"}[type.size]
    return NumberLayout(code if is_signed else code.upper())


def _round_up(size: int, alignment: int) -> int:
    return -(-size // alignment) * alignment
