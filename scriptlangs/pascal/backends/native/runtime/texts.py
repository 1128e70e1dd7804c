"""The primitives on text."""

import struct

from scriptlangs.core.native.runtime.memory import Text, end_of, find_byte
from scriptlangs.core.native.subset import (
    Known,
    address_of,
    below,
    inline,
    leading_zeros,
    load8,
    load16,
    load32,
    load64,
    load_vector,
    move,
    splat,
    store8,
    store16,
    store32,
    store64,
    store_vector,
    unsigned_quotient,
)
from scriptlangs.pascal.backends.native.runtime import scratch

_CHARACTERS = bytes(range(256))
_PAIRS = b"".join(b"%02d" % number for number in range(100))
_POWERS = struct.pack("<20Q", *(10**exponent for exponent in range(20)))
_LONG_COPY = 256


def copy_exactly(target: int, text: Text) -> None:
    """It writes nothing beyond. The two may overlap if `target` comes first."""
    start, size = text
    if size > _LONG_COPY:
        if target != start:
            move(target, start, size)
    elif size >= 16:
        last = load_vector(start + size - 16)
        for offset in range(0, size - 16, 16):
            store_vector(target + offset, load_vector(start + offset))
        store_vector(target + size - 16, last)
    elif size >= 8:
        head, tail = load64(start), load64(start + size - 8)
        store64(target, head)
        store64(target + size - 8, tail)
    elif size >= 4:
        head, tail = load32(start), load32(start + size - 4)
        store32(target, head)
        store32(target + size - 4, tail)
    elif size:
        head, middle, tail = load8(start), load8(start + (size >> 1)), load8(start + size - 1)
        store8(target, head)
        store8(target + (size >> 1), middle)
        store8(target + size - 1, tail)


@inline
def character(code: int) -> Text:
    return Text(address_of(_CHARACTERS) + (code & 255), 1)


@inline
def cut(text: Text, most: int) -> Text:
    return Text(text.start, min(text.size, most))


def before_zero(text: Text) -> Text:
    return Text(text.start, find_byte(text.start, end_of(text), 0) - text.start)


@inline
def digit_count(number: int) -> int:
    """Of an unsigned number."""
    guess = (64 - leading_zeros(number | 1)) * 1233 >> 12
    return guess + (not below(number | 1, load64(address_of(_POWERS) + 8 * guess)))


def put_digits(end: int, number: int) -> None:
    """Those of an unsigned number, so that they end there."""
    while not below(number, 100):
        rest = unsigned_quotient(number, 100)
        end -= 2
        store16(end, load16(address_of(_PAIRS) + 2 * (number - 100 * rest)))
        number = rest
    if number >= 10:
        store16(end - 2, load16(address_of(_PAIRS) + 2 * number))
    else:
        store8(end - 1, 48 + number)


@inline
def put_blanks(start: int, count: int) -> None:
    """It may write 16 bytes too many."""
    for offset in range(0, count, 16):
        store_vector(start + offset, splat(32))


def decimal(number: int, width: int, is_signed: Known[bool]) -> Text:
    is_negative = is_signed and number < 0
    magnitude = -number if is_negative else number
    count = digit_count(magnitude) + is_negative
    size = max(count, width)
    start = scratch.allocate(size)
    put_blanks(start, size - count)
    store8(start + size - count, 45)
    put_digits(start + size, magnitude)
    return Text(start, size)


def padded(text: Text, width: int) -> Text:
    if width <= text.size:
        return text
    start = scratch.allocate(width - text.size)
    put_blanks(start, width - text.size)
    scratch.add(text)
    return Text(start, width)


@inline
def with_length(text: Text, length: int, capacity: int) -> Text:
    """For a text that lies in a variable of that capacity."""
    return Text(text.start, min(max(length, 0), capacity))
