"""The `math` unit's functions of an array of numbers."""

import math

from scriptlangs.core.native.runtime.elementary.pairs import exact_sum
from scriptlangs.core.native.subset import Known, as_single, inline, square_root
from scriptlangs.pascal.backends.native.runtime import cells
from scriptlangs.pascal.backends.native.runtime.asking import python
from scriptlangs.pascal.backends.native.runtime.cells import Cell
from scriptlangs.pascal.backends.native.runtime.elements import Number, integer_at, real_at
from scriptlangs.pascal.backends.native.runtime.library.turbo import comparisons
from scriptlangs.pascal.backends.native.runtime.shared import Span


def _sum(data: Span, type: Number, of_squares: Known[bool], middle: float) -> float:
    """The float nearest to the exact sum; not a number if that is in doubt or is not finite.

    What each addition loses is added up too, and `doubt` bounds what that loses in turn.
    """
    head, tail, doubt = 0.0, 0.0, 0.0
    for index in range(data.length):
        term = real_at(data, index, type)
        if of_squares:
            term = (term - middle) * (term - middle)
        head, lost = exact_sum(head, term)
        tail, lost = exact_sum(tail, lost)
        doubt += abs(lost)
    margin = 0.0 if doubt == 0 else 2 * doubt + abs(tail) * (1 / (1 << 51))
    result = head + (tail - margin)
    return result if result == head + (tail + margin) and abs(result) < math.inf else math.nan


@inline
def _settled(data: Span, result: float) -> float:
    return result if result == result else python.real(data)


@inline
def _mean(data: Span, type: Number) -> float:
    return _sum(data, type, False, 0) / float(data.length)


@inline
def _spread(data: Span, type: Number, divisor: int) -> float:
    return _sum(data, type, True, _mean(data, type)) / float(divisor) if data.length else math.nan


@inline
def _deviation(data: Span, type: Number) -> float:
    return square_root(_spread(data, type, max(data.length - 1, 1)))


def total(data: Span, element_type: Number) -> float:
    return _settled(data, _sum(data, element_type, False, 0))


def total_of_integers(data: Span, element_type: Number) -> int:
    result = 0
    for index in range(data.length):
        result += integer_at(data, index, element_type)
    return result


def total_of_squares(data: Span, element_type: Number) -> float:
    return _settled(data, _sum(data, element_type, True, 0))


def both_totals(data: Span, plain: Cell, squares: Cell, element_type: Number) -> None:
    _store_both(
        data, plain, _sum(data, element_type, False, 0), squares, _sum(data, element_type, True, 0)
    )


def _store_both(data: Span, first: Cell, a: float, second: Cell, b: float) -> None:
    if abs(as_single(a)) < math.inf and abs(as_single(b)) < math.inf:  # so they fit any cell
        cells.set_real(first, a)
        cells.set_real(second, b)
    else:
        python.do(data, first, second)


def norm(data: Span, element_type: Number) -> float:
    return _settled(data, square_root(_sum(data, element_type, True, 0)))


def mean(data: Span, element_type: Number) -> float:
    return _settled(data, _mean(data, element_type))


def total_variance(data: Span, element_type: Number) -> float:
    return _settled(data, _spread(data, element_type, 1))


def variance(data: Span, element_type: Number) -> float:
    return _settled(data, _spread(data, element_type, max(data.length - 1, 1)))


def population_variance(data: Span, element_type: Number) -> float:
    return _settled(data, _spread(data, element_type, data.length))


def deviation(data: Span, element_type: Number) -> float:
    return _settled(data, _deviation(data, element_type))


def mean_and_deviation(data: Span, middle: Cell, spread: Cell, element_type: Number) -> None:
    _store_both(data, middle, _mean(data, element_type), spread, _deviation(data, element_type))


def population_deviation(data: Span, element_type: Number) -> float:
    return _settled(data, square_root(_spread(data, element_type, data.length)))


def _extreme_integer(data: Span, type: Number, is_largest: Known[bool]) -> int:
    if not data.length:
        python.refuse(data)
    best = integer_at(data, 0, type)
    for index in range(1, data.length):
        best = (max if is_largest else min)(integer_at(data, index, type), best)
    return best


def _extreme_real(data: Span, type: Number, is_largest: Known[bool]) -> float:
    if not data.length:
        python.refuse(data)
    best = real_at(data, 0, type)
    better = comparisons.larger_real if is_largest else comparisons.smaller_real
    for index in range(1, data.length):
        best = better(real_at(data, index, type), best)
    return best


@inline
def _largest_integer(data: Span, element_type: Number) -> int:
    return _extreme_integer(data, element_type, True)


@inline
def _largest_real(data: Span, element_type: Number) -> float:
    return _extreme_real(data, element_type, True)


@inline
def _smallest_integer(data: Span, element_type: Number) -> int:
    return _extreme_integer(data, element_type, False)


@inline
def _smallest_real(data: Span, element_type: Number) -> float:
    return _extreme_real(data, element_type, False)


largest, smallest = (_largest_integer, _largest_real), (_smallest_integer, _smallest_real)
