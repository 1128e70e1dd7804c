"""The size of each type in bytes, and where the parts of a record lie.

This is a stored format, which docs/pascal-layout.md describes: it must never change.
"""

from collections.abc import Sequence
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


_known: WeakKeyDictionary[Type | FieldList | VariantPart, Layout] = WeakKeyDictionary()


def layout_of(shape: Type | FieldList | VariantPart) -> Layout:
    """A `FieldList` is a variant's; that of a whole record is asked for by its type."""
    if (layout := _known.get(shape)) is None:
        layout = _known[shape] = _measure(shape)
    return layout


def offset_of(record: types.Record, field: types.Field) -> int:
    fields, offset = layout_of(record), 0
    for part, number in field.body.path:
        offset += fields.offsets[-1]
        fields = layout_of(part.variants[number])
    return offset + fields.offsets[field.number]


def length_size(type: types.String) -> int:
    """How many bytes before a string's characters hold their number."""
    return 0 if type.terminated else 1 if type.capacity < 256 else 4


def is_bit_set(base: types.Ordinal) -> bool:
    """Any other set is a count and a list of its members."""
    return base.low >= 0 and base.high < 256


def _measure(shape: Type | FieldList | VariantPart) -> Layout:
    match shape:
        case types.Ordinal() | types.Real():
            return Layout(shape.size, shape.size)
        case types.String():
            alignment = length_size(shape) or 1
            return Layout(_round_up(shape.capacity + alignment, alignment), alignment)
        case types.Array():
            element = layout_of(shape.element)
            return Layout(shape.length * element.size, element.alignment)
        case types.Set(base=types.Ordinal() as base):
            return Layout(32 if is_bit_set(base) else 4 + 4 * MAX_LISTED_MEMBERS, 4)
        case types.Record():
            # It takes room even if it is empty, so that a file can count such records.
            layout = _arrange(shape.body, bool(shape.packed))
            return Layout(layout.size or 1, layout.alignment, layout.offsets)
        case FieldList():
            return _arrange(shape, shape.path[-1][0].packed)
        case VariantPart():
            variants = [layout_of(each) for each in shape.variants]
            alignment = max(each.alignment for each in variants)
            return Layout(_round_up(max(each.size for each in variants), alignment), alignment)
    return Layout(8, 8)  # an address, or a handle such as a list


def _arrange(body: FieldList, packed: bool) -> Layout:
    layouts = [layout_of(field.type) for field in body.fields]
    layouts += [layout_of(body.part)] if body.part else []
    alignment = 1 if packed else max((each.alignment for each in layouts), default=1)
    offsets, end = [], 0
    for layout in layouts:
        offsets.append(end if packed else _round_up(end, layout.alignment))
        end = offsets[-1] + layout.size
    return Layout(_round_up(end, alignment), alignment, offsets)


def _round_up(size: int, alignment: int) -> int:
    return -(-size // alignment) * alignment
