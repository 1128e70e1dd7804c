"""The `math` unit's functions of one number or a few."""

import math
import struct
import sys
from functools import cache

from scriptlangs.core.native import subset
from scriptlangs.core.native.runtime.elementary import angles, pairs, powers
from scriptlangs.core.native.subset import (
    address_of,
    as_single,
    float_bits,
    float_from_bits,
    inline,
    load_float,
    nearest,
    truncated,
    with_sign_of,
)
from scriptlangs.pascal.backends.native.runtime import cells, exponentiation, real_functions
from scriptlangs.pascal.backends.native.runtime.asking import python
from scriptlangs.pascal.backends.native.runtime.cells import Cell
from scriptlangs.pascal.backends.native.runtime.library.turbo import bits, comparisons
from scriptlangs.pascal.backends.native.runtime.library.turbo.arithmetic import (
    INT64_LIMIT,
    within_int64,
)
from scriptlangs.pascal.backends.native.runtime.real_functions import positive

tan, log10, arctan2 = real_functions.tan, real_functions.log10, angles.atan2
sinh, cosh, tanh = real_functions.sinh, real_functions.cosh, powers.tanh
power = exponentiation.real_power, exponentiation.whole_power
larger, smaller, clamp = comparisons.larger, comparisons.smaller, comparisons.clamp
sign, compare, choose = comparisons.sign, comparisons.compare, comparisons.choose
is_in_range, is_nan = comparisons.is_in_range, comparisons.is_nan
is_infinite = comparisons.is_infinite
same_single, same_double, same_extended = comparisons.SAMENESSES
is_zero_single, is_zero_double, is_zero_extended = comparisons.NULLITIES


@inline
def _inverse(x: float, value: float) -> float:
    if value == 0:
        python.refuse(x)
    return 1 / value


def cot(x: float) -> float:
    return _inverse(x, tan(x))


def sec(x: float) -> float:
    return 1 / real_functions.cos(x)


def csc(x: float) -> float:
    return _inverse(x, real_functions.sin(x))


@inline
def _within_one(x: float) -> float:
    if abs(x) > 1:
        python.refuse(x)
    return x


@inline
def arcsin(x: float) -> float:
    return angles.asin(_within_one(x))


@inline
def arccos(x: float) -> float:
    return angles.acos(_within_one(x))


@inline
def log2(x: float) -> float:
    return powers.log2(positive(x))


@inline
def degrees_to_radians(angle: float) -> float:
    return angle / 360 * math.tau


@inline
def radians_to_degrees(angle: float) -> float:
    return angle / math.tau * 360


@inline
def grads_to_radians(angle: float) -> float:
    return angle / 400 * math.tau


@inline
def radians_to_grads(angle: float) -> float:
    return angle / math.tau * 400


@inline
def cycles_to_radians(angle: float) -> float:
    return angle * math.tau


@inline
def radians_to_cycles(angle: float) -> float:
    return angle / math.tau


def normal_degrees(angle: float) -> float:
    if not abs(angle) < 1 << 52:
        return python.real(angle)
    rest = angle - 360 * subset.floor(angle / 360)
    return rest + 360 if rest < 0 else rest


def sine_and_cosine(angle: float, sine: Cell, cosine: Cell) -> None:
    if abs(angle) == math.inf:
        python.refuse(angle, sine, cosine)
    cells.set_real(sine, angles.sin(angle))
    cells.set_real(cosine, angles.cos(angle))


def hypot(x: float, y: float) -> float:
    result = angles.hypot(x, y)
    return result if result < math.inf else python.real(x, y)


def logarithm(base: float, x: float) -> float:
    if base <= 0 or x <= 0 or base == 1:
        python.refuse(base, x)
    result = powers.log(x) / powers.log(base)
    whole = nearest(result)
    if not abs(result - whole) < 1e-13:
        return result
    back = powers.power(base, whole)
    if back == math.inf:
        return python.real(base, x)
    return whole if back == x else result


def scale(x: float, exponent: int) -> float:
    result = x * pairs.power_of_two(exponent)
    return (
        result
        if abs(exponent) < pairs.BIAS and abs(result) < math.inf
        else python.real(x, exponent)
    )


def take_apart(x: float, mantissa: Cell, exponent: Cell) -> None:
    if not sys.float_info.min <= abs(x) < math.inf:
        python.do(x, mantissa, exponent)
        return
    size = float_bits(abs(x))
    fraction = float_from_bits(size & pairs.FRACTION_MASK | float_bits(0.5))
    cells.set_real(mantissa, with_sign_of(fraction, x))
    cells.set_integer(exponent, (size >> pairs.FRACTION_BITS) - pairs.BIAS + 1)


@inline
def floor64(x: float) -> int:
    return int(subset.floor(within_int64(x)))


@inline
def ceil64(x: float) -> int:
    return int(-subset.floor(-within_int64(x)))


@inline
def floor(x: float) -> int:
    return bits.signed(floor64(x), 32)


@inline
def ceil(x: float) -> int:
    return bits.signed(ceil64(x), 32)


@cache
def _powers_of_ten() -> bytes:
    return struct.pack("<257d", *(10.0**place for place in range(-128, 129)))


@inline
def _power_of_ten(place: int) -> float:
    return load_float(address_of(_powers_of_ten()) + 8 * (place + 128))


@inline
def _in_units(count: float, place: int) -> float:
    return count * _power_of_ten(place) if place >= 0 else count / _power_of_ten(-place)


@inline
def _half_away(x: float) -> float:
    return truncated(x + with_sign_of(0.5, x))


def round_to(x: float, place: int) -> float:
    count = nearest(x / _power_of_ten(place)) + 0.0  # an integer has no negative zero
    return _in_units(count, place) if abs(count) < INT64_LIMIT else python.real(x, place)


def round_single_to(x: float, place: int) -> float:
    unit = as_single(_power_of_ten(place))
    count = nearest(as_single(x / unit)) + 0.0
    result = as_single(_in_units(count, place))
    if abs(count) < INT64_LIMIT and abs(result) + unit < math.inf:
        return result
    return python.real(x, place)


def round_half_away(x: float, place: int) -> float:
    return _in_units(_half_away(x * _power_of_ten(-place)), place)


def round_single_half_away(x: float, place: int) -> float:
    result = as_single(_in_units(_half_away(as_single(x * _power_of_ten(-place))), place))
    return result if abs(result) < math.inf else python.real(x, place)


def round_extended_half_away(x: float, place: int) -> float:
    """The original first rounds to nine places, which matters only just below a half."""
    count = x * _power_of_ten(-place)
    fraction = abs(count - truncated(count))
    if 0.499999999 < fraction < 0.4999999996:
        return python.real(x, place)
    if 0.499999999 < fraction < 0.5:
        count = truncated(count) + with_sign_of(0.5, count)
    return _in_units(_half_away(count), place)


@inline
def modulo(x: float, y: float) -> float:
    if y == 0:
        python.refuse(x, y)
    return x - y * truncated(x / y)


def modulo_of_singles(x: float, y: float) -> float:
    result = as_single(modulo(x, y))
    return result if abs(result) < math.inf else python.real(x, y)


@inline
def divide_with_remainder(dividend: int, divisor: int, quotient: Cell, remainder: Cell) -> None:
    if not divisor:
        python.refuse(dividend, divisor, quotient, remainder)
    whole = -dividend if divisor == -1 else dividend // divisor
    rest = dividend - whole * divisor
    cells.set_integer(quotient, whole)
    cells.set_integer(remainder, rest)
