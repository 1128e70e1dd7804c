"""Values as bytes and back, in the stored format of `model.layout`."""

import math
import struct

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.pascal.model import types
from scriptlangs.pascal.model.layout import (
    MAX_LISTED_MEMBERS,
    first_member,
    is_bit_set,
    is_long,
    is_signed,
    layout_of,
    length_size,
)
from scriptlangs.pascal.model.types import NO_VARIANT, FieldList, Type, VariantPart
from scriptlangs.pascal.runtime.exceptions import Fault
from scriptlangs.pascal.runtime.machine import Machine
from scriptlangs.pascal.runtime.values import Value, buffer_of, cut_from, first_slot, padding_of


class Packer:
    """As it stands, that of a handle (a list, file or object): bytes of zero."""

    def __init__(self, size: int) -> None:
        self.size = size

    def pack(self, value: Value) -> bytes:
        """Whatever is undefined gives zeros."""
        return bytes(self.size)

    def unpack(self, data: bytes, offset: int = 0) -> Value:
        return None

    def pack_all(self, values: list[Value]) -> bytes:
        return b"".join(map(self.pack, values))

    def unpack_all(self, data: bytes, offset: int, count: int) -> list[Value]:
        return [self.unpack(data, offset + index * self.size) for index in range(count)]


def packer_of(machine: Machine, shape: Type) -> Packer:
    return machine.service(_choose, shape)


def number_code(type: Type, turbo: bool = False) -> str | None:
    """The letter by which `struct` knows a number, a character or an enumeration."""
    if isinstance(type, types.Real):
        return {4: "f", 8: "d"}.get(type.size)
    if not isinstance(type, types.Ordinal):
        return None
    if type.host is types.BOOLEAN:
        return "?" if turbo else None
    code = {1: "b", 2: "h", 4: "i", 8: "q"}[type.size]
    return code if is_signed(type, turbo) else code.upper()


def _choose(machine: Machine, type: Type) -> Packer:
    turbo = machine.dialect.turbo
    size = layout_of(type, turbo).size
    if code := number_code(type, turbo):
        return _Number(code)
    match type:
        case types.Ordinal():
            return _Boolean(size)
        case types.Real():
            return _Extended(size)
        case types.String() if not is_long(type, turbo):
            return _ShortString(size) if turbo else _String(type)
        case types.Array():
            return _Array(type, packer_of(machine, type.element))
        case types.Record():
            return _Fields(machine, type, type.body)
        case types.Set(base=types.Ordinal() as base):
            if turbo or is_bit_set(base):
                return _BitSet(size, first_member(type))
            return _ListedSet(size, packer_of(machine, base))
        case types.Pointer():
            return _Address(machine, type)
    if type is types.ADDRESS:
        return _Address(machine, None)
    return _Reference(machine, type) if turbo and not type.holds_file else Packer(size)


class _Number(Packer):
    def __init__(self, code: str) -> None:
        self._code = code
        self._format = struct.Struct(f"<{code}")
        self.size = self._format.size

    def pack(self, value: Value) -> bytes:
        try:
            return self._format.pack(0 if value is None else value)
        except struct.error:  # out of range, with checks off
            return int(value % 256**self.size).to_bytes(self.size, "little")

    def unpack(self, data: bytes, offset: int = 0) -> Value:
        return self._format.unpack_from(data, offset)[0]

    def pack_all(self, values: list[Value]) -> bytes:
        try:
            return struct.pack(f"<{len(values)}{self._code}", *values)
        except struct.error:  # one is undefined or out of range
            return super().pack_all(values)

    def unpack_all(self, data: bytes, offset: int, count: int) -> list[Value]:
        return list(struct.unpack_from(f"<{count}{self._code}", data, offset))


class _Boolean(Packer):
    def pack(self, value: bool | None) -> bytes:
        return b"\1\0\0\0" if value else bytes(4)

    def unpack(self, data: bytes, offset: int = 0) -> bool:
        return any(data[offset : offset + 4])


class _Extended(Packer):
    """The x87's format: 64 bits of mantissa, then a sign and 15 bits of exponent."""

    _format = struct.Struct("<QH")
    _ONE, _BIAS, _SPECIAL = 1 << 63, 16382, 0x7FFF

    def pack(self, value: float) -> bytes:
        sign = 0x8000 if math.copysign(1, value) < 0 else 0
        if not math.isfinite(value):
            mantissa = self._ONE if math.isinf(value) else self._ONE | self._ONE >> 1
            return self._format.pack(mantissa, sign | self._SPECIAL)
        fraction, exponent = math.frexp(abs(value))
        return self._format.pack(
            int(fraction * 2**64), sign | (exponent + self._BIAS) * bool(value)
        )

    def unpack(self, data: bytes, offset: int = 0) -> float:
        mantissa, top = self._format.unpack_from(data, offset)
        exponent = top & self._SPECIAL
        try:
            value = math.ldexp(mantissa, exponent - self._BIAS - 64)
        except OverflowError:
            value = math.nan if exponent == self._SPECIAL and mantissa % self._ONE else math.inf
        return value if top == exponent else -value


class _Reference(Packer):
    """A long string, a dynamic array or the like. Its bytes tell only whether it is empty."""

    size = 8

    def __init__(self, machine: Machine, type: Type) -> None:
        self._type = type
        self._make = machine.storage.maker(type)

    def pack(self, value: Value) -> bytes:
        return b"\xff" * self.size if value else bytes(self.size)

    def unpack(self, data: bytes, offset: int = 0) -> Value:
        if any(data[offset : offset + self.size]):
            raise Fault(216, f"bytes other than zeros cannot make a value of type {self._type}")
        return self._make()


class _Address(Packer):
    """An address, or with a `pointer` type, the address of what that points to."""

    size = 8

    def __init__(self, machine: Machine, pointer: types.Pointer | None) -> None:
        self._machine = machine
        self._pointer = pointer

    def pack(self, value: Value) -> bytes:
        if not value:
            return bytes(8)
        memory = self._machine.memory
        address = memory.address_in(value, self._pointer) if self._pointer else value
        memory.notice(address)
        return int(address % 2**64).to_bytes(8, "little")

    def unpack(self, data: bytes, offset: int = 0) -> Value:
        address = int.from_bytes(data[offset : offset + 8], "little")
        if self._pointer is None:
            return address
        return self._machine.memory.pointer_to(address, self._pointer) if address else False


class _String(Packer):
    def __init__(self, type: types.String) -> None:
        self.size = layout_of(type).size
        self._type = type
        self._prefix = length_size(type)

    def pack(self, value: bytes | None) -> bytes:
        text = (value or b"")[: self._type.capacity]
        length = len(text).to_bytes(self._prefix, "little") if self._prefix else b""
        return (length + text).ljust(self.size, b"\0")

    def unpack(self, data: bytes, offset: int = 0) -> bytes:
        start = offset + self._prefix
        text = data[start : start + self._type.capacity]
        if self._type.terminated:
            return text.rstrip(b"\0")
        return text[: int.from_bytes(data[offset:start], "little")]


class _ShortString(Packer):
    """Turbo programs fill in the characters, and only then set the length."""

    def pack(self, value: bytes) -> bytes:
        capacity = self.size - 1
        return bytes([min(len(value), capacity)]) + buffer_of(value, capacity)[:capacity]

    def unpack(self, data: bytes, offset: int = 0) -> bytes:
        length, buffer = data[offset], data[offset + 1 : offset + self.size]
        return cut_from(buffer, length) if buffer[length:].strip(b"\0") else buffer[:length]


class _BitSet(Packer):
    def __init__(self, size: int, first: int) -> None:
        self.size = size
        self._first = first

    def pack(self, value: frozenset[int] | None) -> bytes:
        first, count = self._first, 8 * self.size
        bits: int = sum(1 << each - first for each in value or () if 0 <= each - first < count)
        return bits.to_bytes(self.size, "little")

    def unpack(self, data: bytes, offset: int = 0) -> frozenset[int]:
        bits = int.from_bytes(data[offset : offset + self.size], "little")
        return frozenset(self._first + bit for bit in range(bits.bit_length()) if bits >> bit & 1)


class _ListedSet(Packer):
    def __init__(self, size: int, member: Packer) -> None:
        self.size = size
        self._member = member

    def pack(self, value: frozenset[int] | None) -> bytes:
        members = sorted(value or ())
        if len(members) > MAX_LISTED_MEMBERS:
            limit = f"at most {MAX_LISTED_MEMBERS} members, not {len(members)}"
            raise RunError(f"as bytes, a set of this type holds {limit}")
        numbers = [
            (each & types.MAX_WORD).to_bytes(4, "little") for each in [len(members), *members]
        ]
        return b"".join(numbers).ljust(self.size, b"\0")

    def unpack(self, data: bytes, offset: int = 0) -> frozenset[int]:
        count = min(int.from_bytes(data[offset : offset + 4], "little"), MAX_LISTED_MEMBERS)
        places = range(offset + 4, offset + 4 + 4 * count, 4)
        return frozenset(self._member.unpack(data, place) for place in places)


class _Array(Packer):
    def __init__(self, type: types.Array, element: Packer) -> None:
        self.size = type.length * element.size
        self._length = type.length
        self._element = element
        self._padding = padding_of(type)

    def pack(self, value: list[Value]) -> bytes:
        return self._element.pack_all(value[self._padding :])

    def unpack(self, data: bytes, offset: int = 0) -> list[Value]:
        return [None] * self._padding + self._element.unpack_all(data, offset, self._length)


class _Fields(Packer):
    """A record or one variant."""

    def __init__(self, machine: Machine, shape: types.Record | FieldList, body: FieldList) -> None:
        layout, self._part = layout_of(shape, machine.dialect.turbo), body.part
        self.size = layout.size
        packers = [packer_of(machine, field.type) for field in body.fields]
        self._union = body.part and machine.service(Union, body.part)
        packers += [self._union] if self._union else []
        self._members = list(enumerate(zip(layout.offsets, packers, strict=True), first_slot(body)))

    def pack(self, value: list[Value]) -> bytes:
        data = bytearray(self.size)
        for slot, (offset, packer) in self._members:
            data[offset : offset + packer.size] = packer.pack(value[slot])
        return bytes(data)

    def unpack(self, data: bytes, offset: int = 0) -> list[Value]:
        fields = [packer.unpack(data, offset + place) for _, (place, packer) in self._members]
        part, union = self._part, self._union
        if part and union and part.tag and (number := part.variant_for(fields[-2])) != NO_VARIANT:
            fields[-1] = union.unpack_variant(fields[-1][1], number)
        return fields


class Union(Packer):
    """A variant part. Only a tag, or a later use of a field, can tell which variant bytes hold."""

    def __init__(self, machine: Machine, part: VariantPart) -> None:
        self.size = layout_of(part, machine.dialect.turbo).size
        self._variants = [_Fields(machine, each, each) for each in part.variants]

    def pack(self, value: Value) -> bytes:
        own = b"" if value[0] == NO_VARIANT else self._variants[value[0]].pack(value)
        spare: bytes = value[1] or b""
        return (own + spare).ljust(self.size, b"\0")

    def unpack(self, data: bytes, offset: int = 0) -> tuple[int, bytes]:
        return NO_VARIANT, data[offset : offset + self.size]

    def unpack_variant(self, data: bytes, number: int) -> list[Value]:
        variant = self._variants[number]
        return [number, data[variant.size :], *variant.unpack(data)]
