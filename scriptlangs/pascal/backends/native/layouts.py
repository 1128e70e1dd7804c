"""How values lie in a module's memory: as they are stored in files, wherever that will do."""

import struct
from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from scriptlangs.core.native import Unavailable
from scriptlangs.pascal.model import types
from scriptlangs.pascal.model.layout import (
    Layout,
    first_member,
    is_bit_set,
    is_long,
    is_signed,
    layout_of,
    length_size,
    round_up,
)
from scriptlangs.pascal.model.turbo import UNTYPED
from scriptlangs.pascal.model.types import FieldList, Type, VariantPart

Shape = Type | FieldList | VariantPart

ITEM_SIZE = 24  # of an `array of const`
# Irie's tagged variant parts start with the number of the active variant, plus 1, in 32 bits.
STATE_SIZE = 4
_MAX_BITMAP = 1 << 21


class Kind(Enum):
    WORD = auto()  # an ordinal, a pointer, a routine
    REAL = auto()
    SHORT_TEXT = auto()  # a string within its variable
    LONG_TEXT = auto()
    DYNAMIC = auto()
    SPAN = auto()  # an open array, or an untyped variable
    SET = auto()
    FILE = auto()
    AGGREGATE = auto()


HANDLES = Kind.LONG_TEXT, Kind.DYNAMIC
IN_MEMORY = Kind.SHORT_TEXT, Kind.SET, Kind.FILE, Kind.AGGREGATE


class Bitmap(NamedTuple):
    """A set in `size` bytes, whose lowest bit is for the member `first`."""

    first: int
    size: int


def kind_of(type: Type) -> Kind:
    match type:
        case types.Ordinal():
            return Kind.WORD
        case types.Real():
            return Kind.REAL
        case types.String():
            is_apart = type.holds_handle or type.capacity > types.MAX_STRING
            return Kind.LONG_TEXT if is_apart else Kind.SHORT_TEXT
        case types.DynamicArray():
            return Kind.SPAN if type.is_open else Kind.DYNAMIC
        case types.Set():
            return Kind.SET
    if type.is_aggregate or type is types.UNKNOWN:  # which is also the type of a variant
        return Kind.AGGREGATE
    return Kind.FILE if type.holds_file else Kind.SPAN if type is UNTYPED else Kind.WORD


def parts_of(shape: Shape) -> list[Shape]:
    match shape:
        case types.Array():
            return [shape.element]
        case types.Record():
            return parts_of(shape.body)
        case FieldList():
            return [*(field.type for field in shape.fields), *filter(None, [shape.part])]
        case VariantPart():
            return [*shape.variants]
    return []


class Layouts:
    def __init__(self, turbo: bool, is_compact: bool) -> None:
        """If no bytes are ever seen, the layout `is_compact`: a boolean takes one byte."""
        self.turbo = turbo
        self.is_compact = is_compact
        self._layouts: dict[Shape, Layout] = {}
        self._inside: dict[Shape, frozenset[Shape]] = {}
        self._entries: dict[Shape, bytes] = {}

    def inside(self, shape: Shape) -> frozenset[Shape]:
        """The shape, and all that it consists of."""
        if shape not in self._inside:
            self._inside[shape] = frozenset([shape]).union(*map(self.inside, parts_of(shape)))
        return self._inside[shape]

    def size(self, shape: Shape) -> int:
        return self.of(shape).size

    def of(self, shape: Shape) -> Layout:
        if shape not in self._layouts:
            self._layouts[shape] = self._measure(shape)
        return self._layouts[shape]

    def _measure(self, shape: Shape) -> Layout:
        if isinstance(shape, Type) and kind_of(shape) is Kind.SPAN:
            return Layout(ITEM_SIZE, 8)
        if not any(map(self._differs, self.inside(shape))):
            return layout_of(shape, self.turbo)
        match shape:
            case types.Ordinal():
                return Layout(1, 1)
            case types.Set():
                bitmap = self.bitmap(shape)
                return Layout(bitmap.size if bitmap else 8, 8)
            case types.Array():
                element = self.of(shape.element)
                return Layout(shape.length * element.size, element.alignment)
        layouts = [self.of(each) for each in parts_of(shape)]
        alignment = max((each.alignment for each in layouts), default=1)
        if isinstance(shape, VariantPart):
            start = round_up(STATE_SIZE, alignment) if self.has_state(shape) else 0
            size = start + max(each.size for each in layouts)
            return Layout(round_up(size, alignment), alignment, [start])
        offsets, end = [], 0
        for each in layouts:
            offsets.append(round_up(end, each.alignment))
            end = offsets[-1] + each.size
        return Layout(round_up(end, alignment), alignment, offsets)

    def _differs(self, shape: Shape) -> bool:
        """Whether it is not as it is stored, whatever its parts are."""
        match shape:
            case VariantPart():
                return self.has_state(shape)
            case types.Ordinal(host=types.BOOLEAN):
                return self.is_compact
            case types.Set(base=types.Ordinal() as base):
                return not is_bit_set(base)
        return False

    def has_state(self, part: VariantPart) -> bool:
        return part.tag is not None and not self.turbo

    def of_body(self, owner: Type, body: FieldList) -> Layout:
        """`owner` is the record, if the list is no variant."""
        return self.of(body if body.path else owner)

    def variants_start(self, part: VariantPart) -> int:
        return self.of(part).offsets[0] if self.has_state(part) else 0

    def bitmap(self, type: types.Set) -> Bitmap | None:
        """None for a set that is a handle of its ranges."""
        base = type.base
        if base is None or is_bit_set(base):
            return Bitmap(first_member(type), layout_of(type, self.turbo).size if base else 32)
        if base.high - base.low > _MAX_BITMAP:
            return None
        return Bitmap(base.low & -64, 8 * ((base.high >> 6) - (base.low >> 6) + 1))

    def length_size(self, type: types.String) -> int:
        return length_size(type, self.turbo)

    def is_signed(self, type: types.Ordinal) -> bool:
        return is_signed(type, self.turbo)

    def is_plain(self, type: Type) -> bool:
        """Whether its bytes are those of a file."""
        return not any(self._differs(it) or not self._is_storable(it) for it in self.inside(type))

    def _is_storable(self, shape: Shape) -> bool:
        if isinstance(shape, types.Real):
            return shape.size <= 8
        if isinstance(shape, types.String):
            return not is_long(shape, self.turbo)
        return not isinstance(shape, Type) or isinstance(
            shape, types.Ordinal | types.Set | types.Array | types.Record
        )

    def is_handle(self, shape: Shape) -> bool:
        if isinstance(shape, types.Set):
            return not self.bitmap(shape)
        return isinstance(shape, Type) and kind_of(shape) in HANDLES

    def is_managed(self, shape: Shape) -> bool:
        return any(map(self.is_handle, self.inside(shape)))

    def handles(self, type: Type) -> bytes:
        """Where the type has handles, in the format of `runtime.shared`; empty if nowhere."""
        if not self.is_managed(type):
            return b""
        if type not in self._entries:
            self._entries[type] = b"".join(self._describe(type, 0))
        entries = self._entries[type]
        return struct.pack("<2I", self.size(type), len(entries)) + entries

    def _describe(self, shape: Shape, offset: int) -> Iterator[bytes]:
        if self.is_handle(shape):
            yield struct.pack("<4I", offset, 1, 0, 0)
        elif not self.is_managed(shape):
            return
        elif isinstance(shape, types.Array):
            inner = b"" if self.is_handle(shape.element) else self.handles(shape.element)[8:]
            stride = self.size(shape.element)
            yield struct.pack("<4I", offset, shape.length, stride, len(inner)) + inner
        elif isinstance(shape, VariantPart):
            raise Unavailable("a variant has a long string, a dynamic array or a very large set")
        else:
            for part, start in zip(parts_of(shape), self.of(shape).offsets, strict=True):
                yield from self._describe(part, offset + start)
