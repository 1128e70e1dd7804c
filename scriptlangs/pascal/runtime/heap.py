"""`new` and `dispose`, `pack` and `unpack`."""

from typing import TypeVar

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.pascal.model import types
from scriptlangs.pascal.runtime import checks
from scriptlangs.pascal.runtime.files import File
from scriptlangs.pascal.runtime.machine import Machine
from scriptlangs.pascal.runtime.values import (
    FIXED,
    Value,
    components,
    origin_of,
    padding_of,
    slot_of,
    slot_of_part,
)

_T = TypeVar("_T")


def unheld(machine: Machine, file: _T) -> _T:
    if machine.holds.is_held(file):
        raise RunError("the file cannot change while a reference to its buffer variable exists")
    return file


def new(machine: Machine, type: types.Type, tags: tuple[int, ...]) -> list[Value]:
    """The cell for `new(p, tags)`. In the standard it remembers the variants chosen."""
    storage, iso = machine.storage, machine.dialect.iso
    record = fields = storage.maker(type)()
    chosen = _variants_chosen(type, tags)
    for (part, number), tag in zip(chosen, tags, strict=True):
        if part.tag and not iso:
            fields[slot_of(part.tag)] = tag
        fields[slot_of_part(part)] = storage.maker(part.variants[number])()
        fields = fields[slot_of_part(part)]
        fields[:2] = number, FIXED if iso else b""
    return [record, chosen] if iso else [record]


def dispose(
    machine: Machine, cell: Value, name: str, type: types.Type, tags: tuple[int, ...]
) -> None:
    if not cell:
        checks.bad_pointer(cell, name)
    if not isinstance(cell, list):
        raise RunError(f"{name} points to something that 'new' did not make")
    if machine.dialect.iso:
        if machine.holds.is_held(cell):
            raise RunError(f"{name} cannot be disposed while a reference to its variable exists")
        named = _variants_chosen(type, tags)
        if len(cell) > 1 and cell[1] != named:
            raise RunError("'dispose' must name the same variants as 'new' did")
        if not _are_active(cell[0], named):
            raise RunError("'dispose' must name the variants that are active")
    if type.holds_file:
        close_files(cell[0], type)
    elif type in (types.CONNECTION, types.RECORDSET) and hasattr(cell[0], "close"):
        cell[0].close()
    cell.clear()


def transfer(
    machine: Machine,
    loose: Value,
    start: int,
    tight: Value,
    unpacked: types.Array,
    packed: types.Array,
    packing: bool,
) -> None:
    """`pack` or `unpack`."""
    for index in (start, start + packed.length - 1):
        if not unpacked.index.low <= index <= unpacked.index.high:
            checks.out_of_range(index, unpacked.index, "the index")
    ends = [(loose, start - origin_of(unpacked)), (tight, padding_of(packed))]
    (source, first), (target, slot) = ends if packing else reversed(ends)
    values = source[first : first + packed.length]
    if machine.dialect.iso and any(each is None for each in values):
        checks.undefined(None, f"an element of the {'unpacked' if packing else 'packed'} array")
    for offset, value in enumerate(values):
        machine.storage.store(target, slot + offset, packed.element, value)


def _variants_chosen(
    type: types.Type, tags: tuple[int, ...]
) -> list[tuple[types.VariantPart, int]]:
    part = type.body.part if isinstance(type, types.Record) else None
    chosen = []
    for tag in tags:
        assert part
        chosen.append((part, number := part.variant_for(tag)))
        part = part.variants[number].part
    return chosen


def _are_active(fields: Value, variants: list[tuple[types.VariantPart, int]]) -> bool:
    for part, number in variants:
        fields = fields[slot_of_part(part)]
        if fields[0] != number:
            return False
    return True


def whole(cell: list[Value]) -> list[Value]:
    """A pointer's cell, where its record is used as one value."""
    if len(cell) > 1:
        raise RunError("a variable made by 'new' with tag values can only be used field by field")
    return cell


def close_files(variable: Value, type: types.Type) -> None:
    """Close the files in a variable that is ending."""
    for each in components(variable, type):
        if isinstance(each, File):
            each.close()
