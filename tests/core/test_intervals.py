"""Interval arithmetic against brute force, on every interval within -5 to 5."""

import operator
from itertools import combinations_with_replacement, product

import pytest

from scriptlangs.core import intervals

SMALL = list(combinations_with_replacement(range(-5, 6), 2))
OPERATIONS = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": lambda a, b: int(a / b),
    "<<": operator.lshift, ">>": operator.rshift,
    "&": operator.and_, "|": operator.or_, "^": operator.xor,
}  # fmt: skip


def values(interval):
    return set(range(interval[0], interval[1] + 1))


def bounds(numbers):
    numbers = list(numbers)
    return min(numbers), max(numbers)


@pytest.mark.parametrize("symbol", OPERATIONS)
def test_combine_holds_every_result(symbol):
    for left, right in product(SMALL, SMALL):
        others = values(right) - {0} if symbol == "/" else values(right)
        if not others or (symbol in ("<<", ">>") and right[0] < 0):
            continue
        exact = bounds(OPERATIONS[symbol](a, b) for a in values(left) for b in others)
        low, high = intervals.combine(left, symbol, right)
        if symbol in "&|^" or (symbol == "/" and right[0] < 0):
            assert -8 <= low <= exact[0] <= exact[1] <= high <= 7, (left, right)
        else:
            assert (low, high) == exact, (left, right)


def test_a_mask_bounds_any_value():
    assert intervals.combine((-(2**40), 2**40), "&", (0, 255)) == (0, 255)


def test_what_is_worked_out_from_one_interval():
    for each in SMALL:
        held = values(each)
        assert intervals.negated(each) == bounds(-value for value in held)
        assert intervals.inverted(each) == bounds(~value for value in held)
        assert intervals.magnitude(each) == max(map(abs, held))
        assert intervals.bits(each) == min(n for n in range(9) if held <= {*range(-(2**n), 2**n)})


def test_intervals_as_sets():
    for one, other in product(SMALL, SMALL):
        assert intervals.lies_in(one, other) == (values(one) <= values(other))
        assert values(intervals.overlap(one, other)) == values(one) & values(other)
        assert intervals.hull(one, other) == bounds(values(one) | values(other))
