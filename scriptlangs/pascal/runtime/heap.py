"""`new` and `dispose`, `pack` and `unpack`, and the standard's rules about live references."""

from typing import TYPE_CHECKING, Any, TypeVar

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.pascal import types
from scriptlangs.pascal.runtime import checks
from scriptlangs.pascal.runtime.files import File
from scriptlangs.pascal.runtime.storage import components

if TYPE_CHECKING:
    from scriptlangs.pascal.runtime.machine import Machine

_T = TypeVar("_T")


class Heap:
    """A var parameter or a `with` holds each pointer's cell, variant and file on its way.

    The standard forbids changing what is held. Irie does not check, so only `--iso` holds.
    """

    def __init__(self, machine: "Machine") -> None:
        self._machine = machine
        self.held: list[object] = []
        self._counts: dict[int, int] = {}

    def hold(self, thing: _T) -> _T:
        self.held.append(thing)
        self._counts[id(thing)] = self._counts.get(id(thing), 0) + 1
        return thing

    def release(self, depth: int, result: Any = None) -> Any:
        """Let go of all that was held since there were `depth` things."""
        held, counts = self.held, self._counts
        while len(held) > depth:
            key = id(held.pop())
            if left := counts.pop(key) - 1:
                counts[key] = left
        return result

    def is_held(self, thing: object) -> bool:
        return id(thing) in self._counts

    def unheld(self, file: _T) -> _T:
        if self.is_held(file):
            raise RunError("the file cannot change while a reference to its buffer variable exists")
        return file

    def new(self, type: types.Type, tags: tuple[int, ...]) -> list[Any]:
        """The cell for `new(p, tags)`. In the standard it remembers the variants chosen."""
        from scriptlangs.pascal.runtime.variants import FIXED

        storage, iso = self._machine.storage, self._machine.dialect.iso
        record = fields = storage.maker(type)()
        chosen = _variants_chosen(type, tags)
        for (part, number), tag in zip(chosen, tags, strict=True):
            if part.tag and not iso:
                fields[part.tag.slot] = tag
            fields[part.slot] = storage.maker(part.variants[number])()
            fields = fields[part.slot]
            fields[:2] = number, FIXED if iso else b""
        return [record, chosen] if iso else [record]

    def dispose(self, cell: Any, name: str, type: types.Type, tags: tuple[int, ...]) -> None:
        if not cell:
            checks.bad_pointer(cell, name)
        if not isinstance(cell, list):
            raise RunError(f"{name} points to something that 'new' did not make")
        if self._machine.dialect.iso:
            if self.is_held(cell):
                raise RunError(
                    f"{name} cannot be disposed while a reference to its variable exists"
                )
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
        self, loose: Any, start: int, tight: Any, arrays: tuple[types.Array, ...], packing: bool
    ) -> None:
        """`pack` or `unpack`; `arrays` has the types of the unpacked and the packed array."""
        unpacked, packed = arrays
        for index in (start, start + packed.length - 1):
            if not unpacked.index.low <= index <= unpacked.index.high:
                checks.out_of_range(index, unpacked.index, "the index")
        ends = [(loose, start - unpacked.origin), (tight, packed.padding)]
        (source, first), (target, slot) = ends if packing else reversed(ends)
        values = source[first : first + packed.length]
        if self._machine.dialect.iso and any(each is None for each in values):
            checks.undefined(f"an element of the {'unpacked' if packing else 'packed'} array")
        for offset, value in enumerate(values):
            self._machine.storage.store(target, slot + offset, packed.element, value)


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


def _are_active(fields: Any, variants: list[tuple[types.VariantPart, int]]) -> bool:
    for part, number in variants:
        fields = fields[part.slot]
        if fields[0] != number:
            return False
    return True


def whole(cell: list[Any]) -> list[Any]:
    """A pointer's cell, where its record is used as one value."""
    if len(cell) > 1:
        raise RunError("a variable made by 'new' with tag values can only be used field by field")
    return cell


def close_files(variable: Any, type: types.Type) -> None:
    """Close the files in a variable that is ending."""
    for each in components(variable, type):
        if isinstance(each, File):
            each.close()
