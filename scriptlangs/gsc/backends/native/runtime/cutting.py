"""Cuts a line into fields, as pairs of 32-bit offsets, and only as far as they are wanted."""

from scriptlangs.core.native.runtime import buffers, memory
from scriptlangs.core.native.runtime.buffers import Buffer
from scriptlangs.core.native.runtime.memory import Text, end_of, wide_bits_of
from scriptlangs.core.native.subset import (
    bit_count,
    equal_bytes,
    inline,
    leading_zeros,
    load8,
    load_vector,
    look_up_bytes,
    lowest_bit,
    shift_right,
    splat,
    static,
    store32,
    store64,
    top_bits,
    vector_of,
)
from scriptlangs.gsc.backends.native.runtime import csv, searching
from scriptlangs.gsc.backends.native.runtime.plan import Matcher, plan

# Each blank stands at the index of its low half.
_BLANKS = b" \xff\xff\xff\xff\xff\xff\xff\xff\t\n\xff\xff\xff\xff\xff"

# Writing a few bounds too many costs less than a branch that is hard to foresee.
_EIGHT_PLACES = tuple(range(0, 32, 4))

bounds = static(Buffer)


@inline
def cut(text: Text, wanted: int) -> tuple[int, bool]:
    """How many fields are known, and whether that is all."""
    if not text.size:
        return 0, True
    if plan.field_pattern:
        return _by_pattern(text, plan.field_pattern), True
    return _by_separator(text, wanted) if plan.has_separator else _by_blanks(text, wanted)


@inline
def _room_at(offset: int, size: int) -> int:
    """The address of an offset in `bounds`, with room after it."""
    if bounds.start + offset + size >= bounds.limit:
        bounds.end = bounds.start + offset
        buffers.reserve(bounds, size)
    return bounds.start + offset


@inline
def _blanks_at(address: int) -> int:
    chunk = load_vector(address)
    return top_bits(equal_bytes(look_up_bytes(vector_of(_BLANKS), chunk & splat(15)), chunk))


@inline
def _by_blanks(text: Text, wanted: int) -> tuple[int, bool]:
    used, was_blank = 0, 1
    for offset in range(0, text.size + 1, 64):
        if used >> 3 >= wanted:
            return used >> 3, False
        address = text.start + offset
        blanks = _blanks_at(address) | _blanks_at(address + 16) << 16
        blanks |= _blanks_at(address + 32) << 32 | _blanks_at(address + 48) << 48
        if text.size - offset < 64:
            blanks |= -1 << text.size - offset
        edges = blanks ^ (blanks << 1 | was_blank)
        was_blank, target = shift_right(blanks, 63), _room_at(used, 4 * 64)
        used += 4 * bit_count(edges)
        while edges:
            for place in _EIGHT_PLACES:
                store32(target + place, offset + lowest_bit(edges))
                edges &= edges - 1
            target += 32
    return used >> 3, True


@inline
def _by_separator(text: Text, wanted: int) -> tuple[int, bool]:
    separator, used, start, offset = csv.separator(), 0, 0, 0
    first = splat(load8(separator.start))
    while offset < text.size:
        if used >> 3 >= wanted:
            return used >> 3, False
        base, target = offset, _room_at(used, 8 * 65)
        inside = (1 << text.size - base) - 1 if text.size - base < 64 else -1
        bits = wide_bits_of(text.start + base, first) & inside
        quotes = 0
        if plan.record == "csv":
            quotes = wide_bits_of(text.start + base, splat(csv.QUOTE)) & inside
        offset += 64
        if separator.size == 1 and not quotes:
            store32(target, start)
            _store_separators(target + 4, base, bits)
            used += 8 * bit_count(bits)
            start = base + 64 - leading_zeros(bits) if bits else start
            continue
        bits |= quotes
        while bits:
            found = base + lowest_bit(bits)
            bits &= bits - 1
            resume = found + separator.size
            if plan.record == "csv" and load8(text.start + found) == csv.QUOTE:
                if found != start:
                    continue
                resume = csv.closing_quote(text.start + found, end_of(text)) + 1 - text.start
            else:
                if separator.size > 1 and not _is_at(text, found, separator):
                    continue
                store32(target, start)
                store32(target + 4, found)
                target, start = target + 8, resume
                if separator.size == 1:
                    continue
            offset = max(offset, resume)
            bits &= -1 << resume - base if resume - base < 64 else 0
        used = target - bounds.start
    return _with_field(used, start, text.size) >> 3, True


@inline
def _store_separators(target: int, base: int, bits: int) -> None:
    """Each ends a field and starts the next."""
    while bits:
        for place in _EIGHT_PLACES:
            found = base + lowest_bit(bits)
            store64(target + 2 * place, found | found + 1 << 32)
            bits &= bits - 1
        target += 64


def _is_at(text: Text, offset: int, sought: Text) -> bool:
    return offset + sought.size <= text.size and memory.starts_with(text.start + offset, sought)


@inline
def _with_field(used: int, start: int, end: int) -> int:
    target = _room_at(used, 8)
    store32(target, start)
    store32(target + 4, end)
    return used + 8


def _by_pattern(text: Text, separator: Matcher) -> int:
    used = start = 0
    searching.begin(separator, text)
    while searching.next_separator(separator, text.start + start):
        found = searching.found(separator)
        used = _with_field(used, start, found.start - text.start)
        start = end_of(found) - text.start
    return _with_field(used, start, text.size) >> 3
