"""Integers of 128 bits, to tell whether arithmetic in 64 has overflowed."""

from typing import NamedTuple

from scriptlangs.core.native.subset import below, inline, shift_right

_HALF = 0xFFFFFFFF


class Wide(NamedTuple):
    low: int
    high: int


@inline
def add(left: Wide, right: Wide) -> Wide:
    low = left.low + right.low
    return Wide(low, left.high + right.high + below(low, left.low))


@inline
def subtract(left: Wide, right: Wide) -> Wide:
    return Wide(left.low - right.low, left.high - right.high - below(left.low, right.low))


def multiply(left: Wide, right: Wide) -> Wide:
    a, b = shift_right(left.low, 32), left.low & _HALF
    c, d = shift_right(right.low, 32), right.low & _HALF
    middle = a * d + shift_right(b * d, 32)
    carry = shift_right(middle, 32) + shift_right(b * c + (middle & _HALF), 32)
    return Wide(left.low * right.low, a * c + carry + left.low * right.high + left.high * right.low)


@inline
def is_less(left: Wide, right: Wide) -> bool:
    return left.high < right.high or (left.high == right.high and below(left.low, right.low))
