"""From decimal numerals to the nearest binary numbers."""

import struct
from functools import cache
from typing import NamedTuple

from scriptlangs.core.native.runtime.memory import Text, end_of
from scriptlangs.core.native.subset import (
    address_of,
    below,
    float_bits,
    float_from_bits,
    inline,
    leading_zeros,
    load8,
    load64,
    load_float,
    shift_right,
    unsigned_quotient,
)

# Up to this power of ten, either way, nineteen digits neither overflow nor underflow.
MAX_POWER = 289
# The highest powers of ten that a real and 128 bits hold exactly, and that of five in 63 bits.
MAX_REAL_POWER, _MAX_WIDE_POWER, _MAX_FIVES = 22, 55, 27
_REAL_POWERS = struct.pack("<23d", *(10**power for power in range(MAX_REAL_POWER + 1)))
_HALF_WORD = 0xFFFFFFFF


class Binary(NamedTuple):
    """`top` times 2 to the `exponent`. `top` is unsigned, with its highest bit set, or 0 if the
    number is not known. `rest` has the next bits; its lowest tells if any further one is set."""

    top: int
    rest: int
    exponent: int


@cache
def _wide_powers() -> bytes:
    """For each power of ten: its first 128 bits in two words, and the exponent of the first."""
    rows = []
    for power in range(-MAX_POWER, MAX_POWER + 1):
        number = 10 ** abs(power)
        size = number.bit_length()
        bits = (1 << 127 + size) // number if power < 0 else number << 128 >> size
        rows.append(struct.pack("<QQq", *divmod(bits, 1 << 64), -size if power < 0 else size - 1))
    return b"".join(rows)


@inline
def is_digit(char: int) -> bool:
    return below(char - 48, 10)


@inline
def power_of_ten(power: int) -> float:
    """From 0 to `MAX_REAL_POWER`."""
    return load_float(address_of(_REAL_POWERS) + 8 * power)


def _high_product(left: int, right: int) -> int:
    """The upper 64 bits, of unsigned numbers."""
    left_high, right_high = shift_right(left, 32), shift_right(right, 32)
    left_low, right_low = left & _HALF_WORD, right & _HALF_WORD
    first = left_high * right_low + shift_right(left_low * right_low, 32)
    second = left_low * right_high + (first & _HALF_WORD)
    return left_high * right_high + shift_right(first, 32) + shift_right(second, 32)


def binary_of(whole: int, power: int) -> Binary:
    """An unsigned number, not 0, times ten to the `power`."""
    if abs(power) > MAX_POWER:
        return Binary(0, 0, 0)
    row, shift = address_of(_wide_powers()) + 24 * (power + MAX_POWER), leading_zeros(whole)
    factor, high, low = whole << shift, load64(row), load64(row + 8)
    rest = factor * high + _high_product(factor, low)
    top = _high_product(factor, high) + below(rest, factor * high)
    is_rounded = not below(power, _MAX_WIDE_POWER + 1)
    if is_rounded and rest << 2 == -4:  # what the row lacks might carry into the bits that count
        return _exact_quotient(whole, -power)
    exponent = load64(row + 16) + 1 - shift
    if top > 0:
        top, rest, exponent = top << 1 | shift_right(rest, 63), rest << 1, exponent - 1
    return Binary(top, rest | (is_rounded or factor * low != 0), exponent)


def _exact_quotient(whole: int, places: int) -> Binary:
    if not 0 < places <= _MAX_FIVES:
        return Binary(0, 0, 0)
    fives = 1
    for _ in range(places):
        fives *= 5
    quotient = unsigned_quotient(whole, fives)
    if quotient * fives != whole:
        return Binary(0, 0, 0)
    return Binary(quotient << leading_zeros(quotient), 0, -places - leading_zeros(quotient))


def real_of(whole: int, power: int) -> tuple[float, bool]:
    """The nearest to an unsigned number times ten to the `power`, and whether it was found."""
    if below(whole, 1 << 53) and abs(power) <= MAX_REAL_POWER:  # only one rounding
        if power < 0:
            return float(whole) / power_of_ten(-power), True
        return float(whole) * power_of_ten(power), True
    if not whole:
        return 0.0, True
    top, rest, exponent = binary_of(whole, power)
    halved = float(shift_right(top, 1) | top & 1 | (rest != 0))
    return float_from_bits(float_bits(halved) + (exponent + 1 << 52)), top != 0


@inline
def _after_sign(position: int, end: int) -> int:
    return position + (position < end and load8(position) in b"+-")


def _scan_digits(position: int, end: int, whole: int) -> tuple[int, int]:
    """Appends to `whole` until it has 19 digits. Gives where it stopped, too."""
    while position < end and is_digit(load8(position)) and below(whole, 1_000_000_000_000_000_000):
        whole = whole * 10 + load8(position) - 48
        position += 1
    return position, whole


@inline
def scan_natural(text: Text) -> tuple[int, bool]:
    """The value of a text that is just 1 to 18 digits."""
    position, whole = _scan_digits(text.start, end_of(text), 0)
    return whole, position == end_of(text) and 0 < text.size <= 18


def scan_real(text: Text) -> tuple[float, bool]:
    """The value of `[+-]digits[.digits][e[+-]digits]`. False for anything else, or too long."""
    end, power = end_of(text), 0
    first = _after_sign(text.start, end)
    position, whole = _scan_digits(first, end, 0)
    if position == first:
        return 0.0, False
    if position < end and load8(position) == 46:
        first = position + 1
        position, whole = _scan_digits(first, end, whole)
        power = first - position
    if position > first and position < end and load8(position) | 32 == 101:
        first = _after_sign(position + 1, end)
        position, written = _scan_digits(first, min(end, first + 4), 0)
        power += -written if load8(first - 1) == 45 else written
    if position == first or position < end:
        return 0.0, False
    value, is_found = real_of(whole, power)
    return -value if load8(text.start) == 45 else value, is_found
