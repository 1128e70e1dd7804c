"""@field. Inside, fields are indexed from 0."""

from typing import NoReturn

from scriptlangs.core.native.runtime import arena
from scriptlangs.core.native.runtime.memory import EMPTY, Text, end_of, find_byte, literal
from scriptlangs.core.native.subset import Record, host, inline, load8, load32, static, store32
from scriptlangs.gsc.backends.native.protocol import NEWLINE
from scriptlangs.gsc.backends.native.runtime import csv, cutting, line, matches, texts
from scriptlangs.gsc.backends.native.runtime.cutting import bounds
from scriptlangs.gsc.backends.native.runtime.line import current
from scriptlangs.gsc.backends.native.runtime.plan import plan

_ALL = 1 << 62
_LOW_HALF = (1 << 32) - 1


class _Cut(Record):
    """From `first_shifted` on, the bounds still lack `shift`, the growth of edited fields."""

    wanted: int  # the most that the script has asked of a line
    is_complete: bool
    first_shifted: int
    shift: int


_cut = static(_Cut)


@host
def refuse_field(number: int, count: int) -> NoReturn: ...


@inline
def _know(count: int) -> None:
    if current.fields_cut < count and not (current.fields_cut >= 0 and _cut.is_complete):
        _cut_line(count)


def _cut_line(count: int) -> None:
    _cut.wanted = max(_cut.wanted, 2 * count if 0 < current.fields_cut < count < _ALL else count)
    current.fields_cut, _cut.is_complete = cutting.cut(line.line_content(), _cut.wanted)
    _cut.first_shifted = _cut.shift = 0


@inline
def _bound(index: int, side: int) -> int:
    offset = load32(bounds.start + 8 * index + 4 * side)
    if plan.edits:
        return offset + _cut.shift * (index >= _cut.first_shifted) & _LOW_HALF
    return offset


@inline
def _index_of(number: int) -> int:
    """Negative for a missing field."""
    if not number:
        refuse_field(0, 0)
    _know(number if number > 0 else _ALL)
    if number < 0:
        return current.fields_cut + number
    return number - 1 if number <= current.fields_cut else -1


@inline
def field_count() -> int:
    _know(_ALL)
    return current.fields_cut


def field(number: int) -> Text:
    index = _index_of(number)
    if index < 0:
        return EMPTY
    cell = line.piece(_bound(index, 0), _bound(index, 1))
    if plan.record == "csv" and load8(cell.start) == csv.QUOTE and cell.size:
        return csv.unquoted(cell)
    return cell


def _edge(number: int, side: int) -> int:
    index = _index_of(number)
    return line.index_at(line.line_content().size if index < 0 else _bound(index, side))


@inline
def field_start(number: int) -> int:
    return _edge(number, 0)


@inline
def field_end(number: int) -> int:
    return _edge(number, 1) - 1


def field_range(first: int, last: int) -> Text:
    count, start, end = field_count(), _index_of(first), _index_of(last)
    start = start if start >= 0 else 0 if first < 0 else count
    end = end if end >= 0 or last < 0 else count - 1
    return line.piece(_bound(start, 0), _bound(end, 1)) if start <= end else EMPTY


def set_field(number: int, value: Text) -> None:
    _know(2)
    index = _index_of(number)
    if plan.record == "csv":
        value = csv.csv_field(value, max(current.fields_cut, number) == 1)
    if index < 0:
        _add_field(number, value)
        return
    start, end, is_one_field = _bound(index, 0), _bound(index, 1), _is_one_field(value)
    matches.edit(start, end - start, value)
    if is_one_field:
        _shift_after(index, value.size - (end - start))
    else:
        current.fields_cut = -1


def _add_field(number: int, cell: Text) -> None:
    count = current.fields_cut
    if number < 0:
        refuse_field(number, count)
    joint = csv.separator() if plan.has_separator else literal(b" ")
    if plan.field_pattern and count > 1:
        joint = line.piece(_bound(0, 1), _bound(1, 0))
    added = arena.joined(texts.repeat(joint, number - max(count, 1)), cell)
    matches.edit(_bound(count - 1, 1) if count else line.line_content().size, 0, added)
    current.fields_cut = -1


@inline
def _has(text: Text, byte: int) -> bool:
    return find_byte(text.start, end_of(text), byte) < end_of(text)


def _is_one_field(cell: Text) -> bool:
    """True only if putting `cell` in a field's place leaves the other fields as they are."""
    if plan.field_pattern or _has(cell, NEWLINE):
        return False
    if plan.record == "csv":
        return True
    if not plan.has_separator:
        return cell.size > 0 and not _has(cell, ord(" ")) and not _has(cell, ord("\t"))
    for position in range(csv.separator().start, end_of(csv.separator())):
        if _has(cell, load8(position)):
            return False
    return cell.size > 0


def _shift_after(index: int, growth: int) -> None:
    first, beyond, shift = _cut.first_shifted, index + 1, _cut.shift
    if beyond < first:
        first, beyond, shift = beyond, first, -shift
    if shift:
        for address in range(bounds.start + 8 * first, bounds.start + 8 * beyond, 4):
            store32(address, load32(address) + shift)
    end = bounds.start + 8 * index + 4
    store32(end, load32(end) + growth)
    _cut.first_shifted, _cut.shift = index + 1, _cut.shift + growth
