"""The circular functions, their inverses, and the length of a vector."""

import math
from typing import NamedTuple

from scriptlangs.core.native.runtime.elementary import constants
from scriptlangs.core.native.runtime.elementary.constants import ANGLE_STEP, TURN, TURN_BITS
from scriptlangs.core.native.runtime.elementary.pairs import (
    BIAS,
    FRACTION_BITS,
    FRACTION_MASK,
    ROUNDER,
    Entry,
    Pair,
    leading,
    ordered_sum,
    quotient,
    split,
)
from scriptlangs.core.native.subset import (
    address_of,
    float_bits,
    float_from_bits,
    inline,
    load32,
    shift_right,
    square_root,
    with_sign_of,
)

_QUARTER = 64  # of a turn, in steps
_STEPS_IN_RADIAN = 128 / math.pi
# `_reduced` is good for angles below the first, and for results above the second.
_LARGE, _NEAR_ZERO = 2.0**29, 2.0**-18
_LOW_HALF = (1 << 32) - 1
# Between the first and its inverse, no square leaves the normal floats. The second leads there.
_HUGE, _SHRINKING = 2.0**400, 2.0**-700
_NEGLIGIBLE = 2.0**-60


class _Angle(NamedTuple):
    """Steps of a 256th of a turn, and `head + tail` radians; `near` is about that sum.

    The head is a multiple of `2 ** -30`, unless the steps are whole quarters.
    """

    steps: int
    head: float
    tail: float
    near: float


@inline
def _on_grid(x: float, bits: int) -> float:
    """The nearest multiple of `2 ** -bits`."""
    return x + ROUNDER / (1 << bits) - ROUNDER / (1 << bits)


@inline
def _reduced(x: float) -> _Angle:
    rounded = x * _STEPS_IN_RADIAN + ROUNDER
    steps = rounded - ROUNDER
    exact = x - steps * ANGLE_STEP[0] - steps * ANGLE_STEP[1] - steps * ANGLE_STEP[2]
    head, excess = _on_grid(exact, 30), steps * ANGLE_STEP[3]
    return _Angle(float_bits(rounded), head, exact - head - excess, exact - excess)


def _reduced_with_care(x: float) -> _Angle:
    """Multiplies by just those 192 bits of `1 / (2 * pi)` that give the fraction of a turn."""
    if not 2 * _NEAR_ZERO < abs(x) < math.inf:
        return _Angle(0, x, x - x, x)
    bits = float_bits(abs(x))
    point = TURN_BITS - ((bits >> FRACTION_BITS) - BIAS - FRACTION_BITS)
    digits = (bits & FRACTION_MASK | 1 << FRACTION_BITS) << (-point & 7)
    end = address_of(constants.turns_in_radian()) + (point + 7 >> 3)
    carry = high = low = 0
    for place in range(end - 24, end, 4):
        product = (digits & _LOW_HALF) * load32(place) + (carry & _LOW_HALF)
        carry = shift_right(product, 32) + (carry >> 32) + (digits >> 32) * load32(place)
        low = shift_right(low, 32) | high << 32
        high = shift_right(high, 32) | product << 32
    high += low < 0
    steps = high + (1 << 55) >> 56
    high -= steps << 56
    short = leading(float(high))
    rest = float(high - int(short)) + float(low) * (1 / (1 << 64))
    unit = with_sign_of(1 / (1 << 64), x)
    head, tail = short * TURN[0] * unit, (short * TURN[1] + rest * math.tau) * unit
    coarse = _on_grid(head, 30) if steps % _QUARTER else head
    return _Angle(-steps if x < 0 else steps, coarse, head - coarse + tail, head + tail)


@inline
def _sine_of(angle: _Angle, more_steps: int) -> Pair:
    """By `sin(a + r) = sin(a) * cos(r) + cos(a) * sin(r)`."""
    steps, head, tail, r = angle
    address = address_of(constants.sines()) + 16 * (steps + more_steps & 255)
    sine, cosine = Entry(address), Entry(address + 16 * _QUARTER)
    slope, square = cosine.head + cosine.tail, r * r
    even = square * (1 / 24) - 1 / 2 - square * square * (1 / 720)
    odd = square * (1 / 120) - 1 / 6 - square * square * (1 / 5040)
    curve = (sine.head + sine.tail) * square * even + slope * r * square * odd
    return Pair(
        sine.head + cosine.head * head, sine.tail + cosine.tail * head + slope * tail + curve
    )


def _sine_with_care(x: float, more_steps: int) -> float:
    if x == 0:
        return x
    head, tail = _sine_of(_reduced_with_care(x), more_steps)
    return head + tail


def _sine(x: float, more_steps: int) -> float:
    head, tail = _sine_of(_reduced(x), more_steps)
    result = head + tail
    if abs(x) < _LARGE and abs(result) > _NEAR_ZERO:
        return result
    return _sine_with_care(x, more_steps)


@inline
def sin(x: float) -> float:
    return _sine(x, 0)


@inline
def cos(x: float) -> float:
    return _sine(x, _QUARTER)


def tan(x: float) -> float:
    angle = _reduced(x)
    if not (abs(x) < _LARGE and abs(angle.near) > _NEAR_ZERO):
        if x == 0:
            return x
        angle = _reduced_with_care(x)
    head, tail = quotient(_sine_of(angle, 0), _sine_of(angle, _QUARTER))
    return head + tail


@inline
def _direction(y: Pair, x: Pair) -> float:
    """The angle of a point that is not below the axis. The heads have at most 26 bits.

    The point is turned back by the nearest of `constants.directions`, whose coordinates are so
    short that this is exact.
    """
    rounded = 128.0 * x.head / (abs(x.head) + y.head) + ROUNDER
    across = rounded - ROUNDER
    up = 128.0 - abs(across)
    head, tail = quotient(
        Pair(y.head * across - x.head * up, y.tail * across - x.tail * up),
        Pair(x.head * across + y.head * up, x.tail * across + y.tail * up),
    )
    entry = Entry(address_of(constants.directions()) + 16 * (float_bits(rounded) + 128 & 511))
    slope = head + tail
    square = slope * slope
    series = square * (1 / 5) - 1 / 3 - square * square * (1 / 7)
    total, lost = ordered_sum(entry.head, head)
    return total + (entry.tail + lost + tail + slope * square * series)


def atan(x: float) -> float:
    if abs(x) > _HUGE:
        return with_sign_of(math.pi / 2, x)
    if not abs(x) > _NEGLIGIBLE:
        return x
    return with_sign_of(_direction(split(abs(x)), Pair(1.0, 0.0)), x)


def atan2(y: float, x: float) -> float:
    height, size = abs(y), abs(x) + abs(y)
    if not 1 / _HUGE < size < _HUGE:
        if size != size:
            return size
        if size == 0:
            x = with_sign_of(1.0, x)
        elif abs(x) == math.inf or height == math.inf:
            height = 1.0 if height == math.inf else 0.0
            x = with_sign_of(1.0 if abs(x) == math.inf else 0.0, x)
        elif not height < x * _NEGLIGIBLE:
            scale = _SHRINKING if size > 1 else 1 / _SHRINKING
            height, x = height * scale, x * scale
    if height < x * _NEGLIGIBLE:
        return with_sign_of(height / x, y)
    return with_sign_of(_direction(split(height), split(x)), y)


@inline
def _other_leg(x: float) -> Pair:
    """`sqrt(1 - x * x)`."""
    root, head = square_root((1.0 - x) * (1.0 + x)), _on_grid(x, 26)
    short, tail = leading(root), x - head
    rest = 1.0 - head * head - short * short - 2.0 * head * tail - tail * tail
    return Pair(short, rest / (root + short + 1 / _HUGE))


def asin(x: float) -> float:
    if not _NEGLIGIBLE < abs(x) <= 1:
        return math.nan if abs(x) > 1 else x
    return with_sign_of(_direction(split(abs(x)), _other_leg(x)), x)


def acos(x: float) -> float:
    if not abs(x) <= 1:
        return math.nan
    return _direction(_other_leg(x), split(x))


def hypot(x: float, y: float) -> float:
    """A step of Newton's method from the head of the plain result, with an exact remainder."""
    first, second, unit = float_bits(abs(x)), float_bits(abs(y)), 1.0
    long, short = float_from_bits(max(first, second)), float_from_bits(min(first, second))
    if not 1 / _HUGE < long < _HUGE:
        if not 0 < long < math.inf:
            return short if short == math.inf else long
        unit = 1 / _SHRINKING if long > 1 else _SHRINKING
        long, short = long / unit, short / unit
    root = square_root(long * long + short * short)
    head, a, b = leading(root), split(long), split(short)
    rest = a.head * a.head - head * head + b.head * b.head
    rest += a.tail * (long + a.head) + b.tail * (short + b.head)
    return (head + rest / (root + head)) * unit
