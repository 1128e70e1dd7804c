"""Numbers as the sum of two floats, and the layout of a float."""

from typing import NamedTuple

from scriptlangs.core.native.subset import Record, float_bits, float_from_bits, inline

FRACTION_BITS = 52
FRACTION_MASK = (1 << FRACTION_BITS) - 1
BIAS = 1023
# Adding it rounds a float to a whole number, which the low bits of the sum then hold.
ROUNDER = 1.5 * 2.0**52


class Pair(NamedTuple):
    head: float
    tail: float


class Entry(Record):
    """A pair in a table."""

    head: float
    tail: float


@inline
def power_of_two(exponent: int) -> float:
    """From -1022 to 1023."""
    return float_from_bits(exponent + BIAS << FRACTION_BITS)


@inline
def leading(x: float) -> float:
    """Its first 26 bits. The product of two such numbers is exact."""
    return float_from_bits(float_bits(x) & -1 << 27)


@inline
def split(x: float) -> Pair:
    head = leading(x)
    return Pair(head, x - head)


@inline
def ordered_sum(larger: float, smaller: float) -> Pair:
    """Exact, also if `larger` is only a multiple of the last bit of `smaller`."""
    head = larger + smaller
    return Pair(head, larger - head + smaller)


@inline
def exact_sum(a: float, b: float) -> Pair:
    head = a + b
    from_b = head - a
    return Pair(head, (a - (head - from_b)) + (b - from_b))


@inline
def quotient(above: Pair, below: Pair) -> Pair:
    divisor = below.head + below.tail
    inverse, short = 1.0 / divisor, leading(divisor)
    head = leading((above.head + above.tail) * inverse)
    rest = (above.head - head * short) + (above.tail - head * (below.head - short + below.tail))
    return Pair(head, rest * inverse)
