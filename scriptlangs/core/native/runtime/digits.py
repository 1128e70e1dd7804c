"""Integers as decimal digits."""

from scriptlangs.core.native.runtime import arena
from scriptlangs.core.native.runtime.memory import Text, between
from scriptlangs.core.native.subset import address_of, inline, load16, load64, store8, store16

MAX_POWER = 18
_EACH_BYTE = 0x0101010101010101
_POWERS = b"".join([(10**power).to_bytes(8, "little") for power in range(MAX_POWER + 1)])
_PAIRS = b"".join([b"%02d" % number for number in range(100)])


@inline
def power_of_ten(exponent: int) -> int:
    return load64(address_of(_POWERS) + 8 * exponent)


@inline
def digit_word(start: int, size: int) -> int:
    """The values of one to eight digits, a byte each, with zeros before them in the low bytes."""
    return (load64(start) ^ 0x30 * _EACH_BYTE) << 64 - 8 * size


@inline
def non_digits(word: int) -> int:
    """Not 0 if a `digit_word` has any: the lowest bit is the top one of the first such byte."""
    return (word + 0x76 * _EACH_BYTE | word) & 0x80 * _EACH_BYTE


@inline
def value_of(word: int) -> int:
    word = word * 10 + (word >> 8) & 0x00FF00FF00FF00FF
    word = word * 100 + (word >> 16) & 0x0000FFFF0000FFFF
    return word * 10000 + (word >> 32) & 0xFFFFFFFF


def write_before(end: int, number: int, least: int) -> int:
    """Write `least` or more digits of a number that is not negative. Gives where they start."""
    position = end
    while number >= 10:
        rest = number // 100
        position -= 2
        store16(position, load16(address_of(_PAIRS) + 2 * (number - 100 * rest)))
        number = rest
    while number or end - position < least:
        position -= 1
        store8(position, 48 + number)
        number = 0
    return position


def integer_text(number: int) -> Text:
    """For any but the most negative."""
    end = arena.allocate(20) + 20
    return between(_signed(write_before(end, abs(number), 1), number), end)


def decimal_text(units: int, places: int) -> Text:
    """`places` goes from 1 to `MAX_POWER`."""
    end, whole = arena.allocate(24) + 24, abs(units) // power_of_ten(places)
    point = write_before(end, abs(units) - whole * power_of_ten(places), places) - 1
    store8(point, 46)
    return between(_signed(write_before(point, whole, 1), units), end)


@inline
def _signed(start: int, number: int) -> int:
    if number < 0:
        store8(start - 1, 45)
    return start - (number < 0)
