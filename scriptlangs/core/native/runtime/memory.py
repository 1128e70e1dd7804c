"""Runs of bytes: copying, comparing and searching them, sixteen at a time.

Any address may be read up to `READ_SLACK` bytes too far.
"""

from typing import NamedTuple

from scriptlangs.core.native.subset import (
    Vector,
    address_of,
    bit_count,
    equal_bytes,
    inline,
    load8,
    load_vector,
    lowest_bit,
    move,
    splat,
    store_vector,
    top_bits,
)

READ_SLACK = 256
# What `copy` may write beyond its end.
WRITE_SLACK = 16
_LONG_COPY = 512


class Text(NamedTuple):
    """UTF-8, in which a surrogate is a character like any other. It owns nothing."""

    start: int
    size: int


class Bytes(NamedTuple):
    """A `Text` that the host sees as `bytes`."""

    start: int
    size: int


EMPTY = Text(0, 0)


@inline
def literal(data: bytes) -> Text:
    return Text(address_of(data), len(data))


@inline
def between(start: int, end: int) -> Text:
    return Text(start, end - start)


@inline
def end_of(text: Text) -> int:
    return text.start + text.size


@inline
def part(text: Text, first: int, beyond: int) -> Text:
    return Text(text.start + first, beyond - first)


@inline
def after(text: Text, count: int) -> Text:
    return Text(text.start + count, text.size - count)


@inline
def ends_with(text: Text, byte: int) -> bool:
    return text.size > 0 and load8(text.start + text.size - 1) == byte


@inline
def copy(target: int, text: Text) -> None:
    """The two must not overlap."""
    store_vector(target, load_vector(text.start))
    if text.size > 16:
        _copy_rest(target, text)


@inline
def copy_on(target: int, text: Text) -> int:
    """Gives the address after the copy."""
    copy(target, text)
    return target + text.size


def copy_on_by_call(target: int, text: Text) -> int:
    return copy_on(target, text)


def _copy_rest(target: int, text: Text) -> None:
    if text.size > _LONG_COPY:
        move(target, text.start, text.size)
        return
    for offset in range(16, text.size, 16):
        store_vector(target + offset, load_vector(text.start + offset))


@inline
def bits_of(address: int, sought: Vector) -> int:
    """A bit for each of 16 bytes that equals its like in `sought`."""
    return top_bits(equal_bytes(load_vector(address), sought))


@inline
def wide_bits_of(address: int, sought: Vector) -> int:
    """The same for 64 bytes."""
    low = bits_of(address, sought) | bits_of(address + 16, sought) << 16
    return low | bits_of(address + 32, sought) << 32 | bits_of(address + 48, sought) << 48


@inline
def common_size(left: int, right: int, most: int) -> int:
    """How many bytes agree; `most` or more if that many do."""
    done = 0
    while True:
        agreeing = lowest_bit(~bits_of(left + done, load_vector(right + done)))
        done += agreeing
        if agreeing < 16 or done >= most:
            return done


@inline
def same(left: Text, right: Text) -> bool:
    return left.size == right.size and starts_with(left.start, right)


@inline
def starts_with(address: int, text: Text) -> bool:
    return not text.size or common_size(address, text.start, text.size) >= text.size


def difference(left: Text, right: Text) -> int:
    """Negative, zero or positive, by code points."""
    shorter = min(left.size, right.size)
    done = common_size(left.start, right.start, shorter)
    if done >= shorter:
        return left.size - right.size
    return load8(left.start + done) - load8(right.start + done)


@inline
def find_byte(position: int, end: int, byte: int) -> int:
    """Its address, or `end`."""
    sought = splat(byte)
    while position < end:
        bits = bits_of(position, sought) | bits_of(position + 16, sought) << 16
        if bits:
            return min(position + lowest_bit(bits), end)
        position += 32
    return end


def after_last(start: int, position: int, byte: int) -> int:
    """The address after the last such byte before `position`, or `start`."""
    sought = splat(byte)
    while position - 16 >= start and not bits_of(position - 16, sought):
        position -= 16
    while position > start and load8(position - 1) != byte:
        position -= 1
    return position


def count_byte(text: Text, byte: int) -> int:
    sought, count, position = splat(byte), 0, text.start
    while position + 64 <= end_of(text):
        count += bit_count(wide_bits_of(position, sought))
        position += 64
    return count + bit_count(wide_bits_of(position, sought) & (1 << end_of(text) - position) - 1)


def find(text: Text, sought: Text) -> int:
    """Its offset, or -1."""
    if not sought.size:
        return 0
    if sought.size == 1:
        found = find_byte(text.start, end_of(text), load8(sought.start)) - text.start
        return found if found < text.size else -1
    first, last = splat(load8(sought.start)), splat(load8(end_of(sought) - 1))
    wasted = 0
    for offset in range(0, text.size - sought.size + 1, 16):
        position = text.start + offset
        bits = bits_of(position, first) & bits_of(position + sought.size - 1, last)
        while bits:
            found = offset + lowest_bit(bits)
            if found + sought.size > text.size:
                return -1
            agreeing = common_size(text.start + found, sought.start, sought.size)
            if agreeing >= sought.size:
                return found
            wasted += agreeing
            bits &= bits - 1
        if wasted > 256 * (offset + sought.size):
            return _find_by_hash(text, sought)
    return -1


def _find_by_hash(text: Text, sought: Text) -> int:
    """Rabin and Karp's search, for texts so repetitive that comparing would be quadratic."""
    base, weight, wanted, window = 0x2545F4914F6CDD1D, 1, 0, 0
    for offset in range(sought.size):
        wanted = wanted * base + load8(sought.start + offset)
        window = window * base + load8(text.start + offset)
        weight *= base
    for position in range(text.start, end_of(text) - sought.size + 1):
        if window == wanted and starts_with(position, sought):
            return position - text.start
        window = window * base + load8(position + sought.size) - load8(position) * weight
    return -1
