"""Exponentials, logarithms and the hyperbolic functions."""

import math

from scriptlangs.core.native.runtime.elementary import constants
from scriptlangs.core.native.runtime.elementary.constants import EXPONENT_STEP, LN2
from scriptlangs.core.native.runtime.elementary.pairs import (
    BIAS,
    FRACTION_BITS,
    FRACTION_MASK,
    ROUNDER,
    Entry,
    Pair,
    leading,
    ordered_sum,
    power_of_two,
    quotient,
    split,
)
from scriptlangs.core.native.subset import (
    Known,
    Record,
    address_of,
    below,
    float_bits,
    inline,
    truncated,
    with_sign_of,
)

_STEPS_IN_ONE = 128 / math.log(2)
# Below the first, a power of e is a normal float. Above the second, it is zero or infinite.
_ORDINARY, _EXTREME = 708.0, 750.0
_LEAST_NORMAL_BITS, _INFINITE_BITS = 1 << FRACTION_BITS, 2047 << FRACTION_BITS
_SUBNORMAL_SHIFT = 54
# Below it, the hyperbolic functions use their series, since exponentials would cancel.
_SMALL = 0.125
# Above it, `exp(-x)` is nothing beside `exp(x)`.
_LOPSIDED = 25.0


class _Logarithm(Record):
    factor: int
    head: float
    tail: float


@inline
def _exponential(x: float, tail: float) -> tuple[float, float, int]:
    """`exp(x + tail)`, as a head and a tail near 1..2, and a power of two."""
    rounded = x * _STEPS_IN_ONE + ROUNDER
    steps, bits = rounded - ROUNDER, float_bits(rounded)
    r = (x - steps * EXPONENT_STEP[0]) + (tail - steps * EXPONENT_STEP[1])
    entry = Entry(address_of(constants.powers_of_two()) + 16 * (bits & 127))
    head, square = entry.head, r * r
    series = (1 / 2 + r * (1 / 6)) + square * (1 / 24 + r * (1 / 120))
    return head, (entry.tail + head * r) + head * square * series, bits << 32 >> 39


@inline
def _scaled_exponential(x: float, tail: float, doublings: int) -> float:
    if abs(x) > _EXTREME:
        return math.inf if x > 0 else 0.0
    head, rest, exponent = _exponential(x, tail)
    exponent += doublings
    if abs(x) < _ORDINARY:
        return (head + rest) * power_of_two(exponent)
    return (head + rest) * power_of_two(exponent >> 1) * power_of_two(exponent + 1 >> 1)


def exp(x: float) -> float:
    return _scaled_exponential(x, 0.0, 0)


@inline
def _is_positive_and_normal(bits: int) -> bool:
    return below(bits - _LEAST_NORMAL_BITS, _INFINITE_BITS - _LEAST_NORMAL_BITS)


@inline
def _normalized(x: float) -> int:
    """The bits that a subnormal number would have, if exponents went on below zero."""
    return float_bits(x * 2.0 * (1 << _SUBNORMAL_SHIFT - 1)) - (_SUBNORMAL_SHIFT << FRACTION_BITS)


@inline
def _reduced(bits: int) -> tuple[float, float, float]:
    """The logarithm is `head + tail + log(1 + r)`. `r` is exact, and within 0.003 of zero."""
    exponent, fraction = float((bits >> FRACTION_BITS) - BIAS), bits & FRACTION_MASK
    entry = _Logarithm(address_of(constants.logarithms()) + 24 * (fraction + (1 << 43) >> 44))
    r = float((fraction + (1 << FRACTION_BITS)) * entry.factor - (1 << 61)) * (1 / (1 << 61))
    return exponent * LN2[0] + entry.head, exponent * LN2[1] + entry.tail, r


@inline
def _logarithm(x: float, factor: Known[tuple[float, ...]]) -> float:
    """Times the head and tail in `factor`, if it has any."""
    bits = float_bits(x)
    if not _is_positive_and_normal(bits):
        if not 0 < x < math.inf:
            return -math.inf if x == 0 else math.nan if x < 0 else x
        bits = _normalized(x)
    coarse, fine, r = _reduced(bits)
    head, lost = ordered_sum(coarse, r)
    square = r * r
    later = (r * (1 / 5) - 1 / 4) + square * (r * (1 / 7) - 1 / 6)
    tail = (fine + lost) + square * (r * (1 / 3) - 1 / 2) + square * square * later
    if not factor:
        return head + tail
    short = leading(head)
    return short * factor[0] + (short * factor[1] + (head - short + tail) * sum(factor))


def log(x: float) -> float:
    return _logarithm(x, ())


def log2(x: float) -> float:
    return _logarithm(x, constants.LOG2_E)


def log10(x: float) -> float:
    return _logarithm(x, constants.LOG10_E)


@inline
def _long_logarithm(bits: int) -> Pair:
    """To about 68 bits, of which the head has 26."""
    coarse, fine, r = _reduced(bits)
    r_head, r_tail = split(r)
    linear, first_lost = ordered_sum(coarse, r)
    head, second_lost = ordered_sum(linear, -0.5 * r_head * r_head)
    square = r * r
    later = (1 / 5 - r * (1 / 6)) + square * (1 / 7 - r * (1 / 8))
    series = square * r * ((1 / 3 - r * (1 / 4)) + square * later)
    tail = (fine - 0.5 * r_tail * (r + r_head)) + (first_lost + second_lost) + series
    short = leading(head + series)
    return Pair(short, head - short + tail)


def power(base: float, exponent: float) -> float:
    bits, sign = float_bits(base), 1.0
    if not (_is_positive_and_normal(bits) and abs(exponent) < math.inf):
        size, is_whole = abs(base), truncated(exponent) == exponent
        if is_whole and truncated(0.5 * exponent) != 0.5 * exponent:
            sign = with_sign_of(1.0, base)
        if exponent == 0 or base == 1 or (size == 1 and is_whole):
            return sign
        if base != base or exponent != exponent or (-math.inf < base < 0 and not is_whole):
            return math.nan
        if size in (0, math.inf) or abs(exponent) == math.inf:
            return sign * (math.inf if (size > 1) == (exponent > 0) else 0.0)
        bits = float_bits(size) if size >= power_of_two(1 - BIAS) else _normalized(size)
    head, tail = _long_logarithm(bits)
    short, rest = split(exponent)
    return sign * _scaled_exponential(short * head, rest * head + exponent * tail, 0)


@inline
def _exponential_pair(x: float) -> Pair:
    head, tail, exponent = _exponential(x, 0.0)
    scale = power_of_two(exponent)
    return Pair(head * scale, tail * scale)


def _half_sum(x: float, sign: float) -> float:
    """`(exp(x) + sign * exp(-x)) / 2`, for an `x` that is not negative."""
    if not x < _LOPSIDED:
        return _scaled_exponential(x, 0.0, -1)
    rising, falling = _exponential_pair(x), _exponential_pair(-x)
    head, lost = ordered_sum(rising.head, sign * falling.head)
    return 0.5 * (head + (lost + sign * falling.tail + rising.tail))


@inline
def _odd_series(x: float, coefficients: Known[tuple[float, ...]]) -> float:
    """`x` and the terms from its cube on, whose `coefficients` start with the last."""
    square, total = x * x, coefficients[0]
    for each in coefficients[1:]:
        total = total * square + each
    return x + x * square * total


_SINH_SERIES = tuple(1 / math.factorial(degree) for degree in range(11, 1, -2))
# The tangent numbers, over the factorials.
_TANH_SERIES = tuple(
    number / math.factorial(17 - 2 * index)
    for index, number in enumerate(
        (209865342976, -1903757312, 22368256, -353792, 7936, -272, 16, -2)
    )
)


def sinh(x: float) -> float:
    size = abs(x)
    return with_sign_of(
        _odd_series(size, _SINH_SERIES) if size < _SMALL else _half_sum(size, -1.0), x
    )


@inline
def cosh(x: float) -> float:
    return _half_sum(abs(x), 1.0)


def tanh(x: float) -> float:
    size = abs(x)
    if size < _SMALL:
        return with_sign_of(_odd_series(size, _TANH_SERIES), x)
    if size > _LOPSIDED:
        return with_sign_of(1.0, x)
    head, tail = _exponential_pair(2.0 * size)
    less, lost_of_less = ordered_sum(head, -1.0)
    more, lost_of_more = ordered_sum(head, 1.0)
    ratio = quotient(Pair(less, lost_of_less + tail), Pair(more, lost_of_more + tail))
    return with_sign_of(ratio.head + ratio.tail, x)
