"""The size of each type in bytes, and where the parts of a record lie.

These are stored formats, which docs/pascal-layout.md describes: they must never change. With
`turbo` it is Free Pascal's, and else Irie's.
"""

from collections.abc import Sequence
from math import gcd
from weakref import WeakKeyDictionary

from scriptlangs.pascal.model import types
from scriptlangs.pascal.model.types import FieldList, Type, VariantPart

MAX_LISTED_MEMBERS = 255


class Layout:
    """Of a list of fields, `offsets` has each field's, and then its variant part's."""

    def __init__(self, size: int, alignment: int, offsets: Sequence[int] = ()) -> None:
        self.size = size
        self.alignment = alignment
        self.offsets = offsets


_Shape = Type | FieldList | VariantPart
_known: list[WeakKeyDictionary[_Shape, Layout]] = [WeakKeyDictionary(), WeakKeyDictionary()]


def layout_of(shape: _Shape, turbo: bool = False) -> Layout:
    """A `FieldList` is a variant's; that of a whole record is asked for by its type."""
    if (layout := _known[turbo].get(shape)) is None:
        layout = _known[turbo][shape] = (turbo and _measure_turbo(shape)) or _measure(shape, turbo)
    return layout


def offset_of(record: types.Record, field: types.Field, turbo: bool = False) -> int:
    fields, offset = layout_of(record, turbo), 0
    for part, number in field.body.path:
        offset += fields.offsets[-1]
        fields = layout_of(part.variants[number], turbo)
    return offset + fields.offsets[field.number]


def length_size(type: types.String, turbo: bool = False) -> int:
    """How many bytes before a string's characters hold their number."""
    return 0 if type.terminated or is_long(type, turbo) else 1 if type.capacity < 256 else 4


def is_long(type: Type, turbo: bool) -> bool:
    """Whether it is a string whose characters lie outside the variable."""
    return turbo and isinstance(type, types.String) and type.capacity > 255


def is_signed(type: types.Ordinal, turbo: bool) -> bool:
    """Whether the top bit of its bytes is a sign. In Irie it is, unless the range needs it."""
    return type.low < 0 or (not turbo and type.size > 1 and type.high < 1 << 8 * type.size - 1)


def first_member(type: types.Set) -> int:
    """The member for which a set's first bit stands."""
    return type.base.low // 8 * 8 if type.is_tight and type.base else 0


def is_bit_set(base: types.Ordinal) -> bool:
    """Any other set is a count and a list of its members."""
    return base.low >= 0 and base.high < 256


def _measure_turbo(shape: _Shape) -> Layout | None:
    """Where the rule is not Irie's."""
    match shape:
        case types.Ordinal(host=types.BOOLEAN):
            return Layout(1, 1)
        case types.Real(size=10):
            return Layout(10, 16)
        case types.String() if is_long(shape, turbo=True):
            return Layout(8, 8)
        case types.Set(base=types.Ordinal() as base):
            size = (min(base.high, 255) - first_member(shape)) // 8 + 1
            if size == 3 or not shape.is_tight:
                size = 4 if size <= 4 else 32
            return Layout(size, min(1 << (size - 1).bit_length(), 8))
        case types.Record():
            return _arrange(shape.body, bool(shape.packed), turbo=True)
    return None


def _measure(shape: _Shape, turbo: bool) -> Layout:
    match shape:
        case types.Ordinal() | types.Real():
            return Layout(shape.size, shape.size)
        case types.String():
            alignment = length_size(shape) or 1
            return Layout(round_up(shape.capacity + alignment, alignment), alignment)
        case types.Array():
            element = layout_of(shape.element, turbo)
            return Layout(shape.length * element.size, element.alignment)
        case types.Set(base=types.Ordinal() as base):
            return Layout(32 if is_bit_set(base) else 4 + 4 * MAX_LISTED_MEMBERS, 4)
        case types.Record():
            # It takes room even if it is empty, so that a file can count such records.
            layout = _arrange(shape.body, bool(shape.packed), turbo)
            return Layout(layout.size or 1, layout.alignment, layout.offsets)
        case FieldList():
            return _arrange(shape, shape.path[-1][0].packed, turbo)
        case VariantPart():
            variants = [layout_of(each, turbo) for each in shape.variants]
            alignment = max(each.alignment for each in variants)
            size = max(each.size for each in variants)
            return Layout(size if shape.packed else round_up(size, alignment), alignment)
    return Layout(8, 8)  # an address, or a handle such as a list


def _arrange(body: FieldList, packed: bool, turbo: bool) -> Layout:
    layouts = [layout_of(field.type, turbo) for field in body.fields]
    layouts += [layout_of(body.part, turbo)] if body.part else []
    offsets, end = [], 0
    for layout in layouts:
        offsets.append(end if packed else round_up(end, layout.alignment))
        end = offsets[-1] + layout.size
    if packed:
        return Layout(end, _packed_alignment(body, offsets) if turbo else 1, offsets)
    alignment = max((each.alignment for each in layouts), default=1)
    return Layout(round_up(end, alignment), alignment, offsets)


def _packed_alignment(body: FieldList, offsets: Sequence[int], start: int = 0) -> int:
    """Free Pascal aligns even a packed record, as far as that would align one of its fields."""
    gains = [
        gcd(layout_of(field.type, turbo=True).alignment, start + offset)
        for field, offset in zip(body.fields, offsets, strict=False)
    ]
    gains += [
        _packed_alignment(each, layout_of(each, turbo=True).offsets, start + offsets[-1])
        for each in (body.part.variants if body.part else ())
    ]
    return max(gains, default=1)


def round_up(size: int, alignment: int) -> int:
    return -(-size // alignment) * alignment
