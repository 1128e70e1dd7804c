"""The exact decimal digits of reals, and the two ways to set them out.

There is one buffer, so a `Digits` holds only until the next is made.
"""

from typing import NamedTuple

from scriptlangs.core.native.runtime.memory import Text
from scriptlangs.core.native.subset import (
    below,
    float_bits,
    inline,
    leading_zeros,
    load8,
    load32,
    load64,
    nearest,
    shift_right,
    static_bytes,
    store8,
    store32,
    store64,
)
from scriptlangs.pascal.backends.native.runtime import numerals, scratch, texts

# The most places, or significant digits, that may be asked for.
MAX_DIGITS = 400
_MAX_WHOLE, _MAX_LEADING_ZEROS = 309, 324
_POINT = _MAX_WHOLE + 32
_ZERO, _FIVE, _NINE = b"059"
_BILLION = 1_000_000_000
_ZEROS = 0x3030303030303030

_buffer = static_bytes(_POINT + _MAX_LEADING_ZEROS + MAX_DIGITS + 32)
_limbs = static_bytes(4 * 48)  # of 32 bits, the lowest first


class Digits(NamedTuple):
    """The first is not 0, and stands for ten to the `exponent`. Zero has none."""

    start: int
    size: int
    exponent: int
    is_exact: bool


# For what is left to Python.
UNKNOWN = Digits(0, -1, 0, False)


@inline
def is_finite(value: float) -> bool:
    return value - value == 0.0


@inline
def binary_parts(value: float) -> tuple[int, int]:
    """Without its sign, a finite value is the first times 2 to the second."""
    biased, fraction = float_bits(value) >> 52 & 0x7FF, float_bits(value) & (1 << 52) - 1
    return fraction | (biased != 0) << 52, max(biased, 1) - 1075


@inline
def _put_nine(start: int, number: int) -> None:
    store64(start, _ZEROS)
    texts.put_digits(start + 9, number)


def _put_whole(low: int, high: int) -> int:
    """Those limbs, which are used up, as digits before the point. Gives where they start."""
    end = _buffer + _POINT
    while high - low > 8:
        if not load32(high - 4):
            high -= 4
            continue
        rest = 0
        for limb in range(high - 4, low - 4, -4):
            rest = rest << 32 | load32(limb)
            store32(limb, rest // _BILLION)
            rest %= _BILLION
        end -= 9
        _put_nine(end, rest)
    texts.put_digits(end, load64(low))
    return end - texts.digit_count(load64(low))


def expanded(mantissa: int, power: int, places: int) -> Digits:
    """An unsigned number times 2 to the `power`, cut off after `places` decimals or a few more."""
    fraction_limbs = max(31 - power >> 5, 0)
    shift, point = power + 32 * fraction_limbs, _limbs + 4 * fraction_limbs
    lowest = _limbs + 4 * (shift >> 5)
    high = max(lowest + 12, point + 8)
    for limb in range(_limbs, high, 8):
        store64(limb, 0)
    store64(lowest, mantissa << (shift & 31))
    store32(lowest + 8, shift_right(mantissa, 32) >> 32 - (shift & 31))
    start, end = _put_whole(point, high), _buffer + _POINT
    for _ in range(0, places, 9):
        carry = 0
        for limb in range(_limbs, point, 4):
            carry += load32(limb) * _BILLION
            store32(limb, carry)
            carry >>= 32
        _put_nine(end, carry)
        end += 9
    left_over = 0
    for limb in range(_limbs, point, 4):
        left_over |= load32(limb)
    while start < end and load8(start) == _ZERO:
        start += 1
    return Digits(start, end - start, _buffer + _POINT - start - 1, not left_over)


def significant(mantissa: int, power: int, count: int) -> Digits:
    """More than `count` digits of the same, unless it is zero."""
    if not mantissa:
        return Digits(_buffer + _POINT, 0, 0, True)
    # The factor is about the logarithm of 2, so this is within one of the exponent.
    guess = (63 - leading_zeros(mantissa) + power) * 1233 >> 12
    return expanded(mantissa, power, count + 1 - guess)


def plainly_rounded(value: float, places: int, limit: float) -> Digits:
    """To so many places, if that makes fewer units than `limit` and is nowhere near a half."""
    if places > numerals.MAX_REAL_POWER:
        return UNKNOWN
    scaled = abs(value) * numerals.power_of_ten(places)
    if not (scaled < limit and abs(scaled - nearest(scaled)) < 0.48):
        return UNKNOWN
    units = int(nearest(scaled))
    size = texts.digit_count(units) if units else 0
    texts.put_digits(_buffer + _POINT, units)
    return Digits(_buffer + _POINT - size, size, size - 1 - places, False)


@inline
def digit_at(digits: Digits, index: int) -> int:
    """Its character; zeros surround the digits."""
    return load8(digits.start + index) if below(index, digits.size) else _ZERO


@inline
def reaches_half(digits: Digits, count: int) -> bool:
    """Said of what follows the first `count` digits, as the next two are."""
    return digit_at(digits, count) >= _FIVE


def is_nothing(digits: Digits, count: int) -> bool:
    for index in range(count, digits.size):
        if load8(digits.start + index) != _ZERO:
            return False
    return digits.is_exact


@inline
def is_half(digits: Digits, count: int) -> bool:
    return digit_at(digits, count) == _FIVE and is_nothing(digits, count + 1)


def shortened(digits: Digits, count: int, goes_up: bool) -> Digits:
    """To at most `count` digits. The zeros that a carry leaves are dropped."""
    start, size = digits.start, max(min(count, digits.size), 0)
    if not goes_up:
        return Digits(start, size, digits.exponent, False)
    while size and load8(start + size - 1) == _NINE:
        size -= 1
    if not size:
        store8(start, _ZERO + 1)
        return Digits(start, 1, digits.exponent + 1, False)
    store8(start + size - 1, load8(start + size - 1) + 1)
    return Digits(start, size, digits.exponent, False)


def without_zeros(digits: Digits, least: int) -> Digits:
    """Those at the end go, as long as there are more than `least` digits."""
    size = digits.size
    while size > least and load8(digits.start + size - 1) == _ZERO:
        size -= 1
    return Digits(digits.start, size, digits.exponent, digits.is_exact)


def _put_run(target: int, digits: Digits, first: int, count: int) -> None:
    for offset in range(count):
        store8(target + offset, digit_at(digits, first + offset))


def as_fixed(digits: Digits, is_negative: bool, width: int, places: int) -> Text:
    """It is all that is added to `scratch`, as is the next."""
    whole = max(digits.exponent + 1, 1)
    size = is_negative + whole + (places > 0) + places
    blanks = max(width, size) - size
    start = scratch.allocate(blanks + size)
    point = start + blanks + is_negative + whole
    texts.put_blanks(start, blanks)
    store8(start + blanks, 45)
    _put_run(point - whole, digits, digits.exponent + 1 - whole, whole)
    store8(point, 46)
    _put_run(point + 1, digits, digits.exponent + 1, places)
    return Text(start, blanks + size)


def as_floating(digits: Digits, sign: Text, count: int, exponent_digits: int) -> Text:
    """With `count` digits. If `exponent_digits` is 0, the exponent has no plus sign."""
    start = scratch.top()
    scratch.add(sign)
    mantissa = Digits(digits.start, digits.size, 0, False)
    as_fixed(mantissa, False, 0, count - 1)
    scratch.add_byte(69)
    if digits.exponent < 0 or exponent_digits:
        scratch.add_byte(45 if digits.exponent < 0 else 43)
    size = max(texts.digit_count(abs(digits.exponent)), exponent_digits)
    store64(scratch.allocate(size), _ZEROS)
    texts.put_digits(scratch.top(), abs(digits.exponent))
    return scratch.since(start)
