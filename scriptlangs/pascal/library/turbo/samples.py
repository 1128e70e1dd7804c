"""The `math` unit's functions of an array of numbers."""

import math
from collections.abc import Iterable, Sequence

from scriptlangs.pascal.library.turbo.bits import signed
from scriptlangs.pascal.runtime.exceptions import Fault
from scriptlangs.pascal.runtime.values import Cell


def _filled(data: Sequence[float], error: int) -> Sequence[float]:
    if not data:
        raise Fault(error, "the array is empty")
    return data


def total(data: Iterable[float]) -> float:
    """Added exactly, which is the nearest to adding in an extended."""
    try:
        return math.fsum(data)
    except OverflowError:
        raise Fault(205, "the sum is too large") from None
    except ValueError:
        raise Fault(207, "the sum of opposite infinities is not defined") from None


def total_of_integers(data: Sequence[int]) -> int:
    return signed(sum(data), 64)


def total_of_squares(data: Iterable[float]) -> float:
    return total(each * each for each in data)


def both_totals(data: Sequence[float], plain: Cell, squares: Cell) -> None:
    plain.value, squares.value = total(data), total_of_squares(data)


def norm(data: Sequence[float]) -> float:
    return math.sqrt(total_of_squares(data))


def largest(data: Sequence[float]) -> float:
    return max(_filled(data, 216))


def smallest(data: Sequence[float]) -> float:
    return min(_filled(data, 216))


def mean(data: Sequence[float]) -> float:
    return total(_filled(data, 207)) / len(data)


def total_variance(data: Sequence[float]) -> float:
    middle = mean(data)
    return total_of_squares(each - middle for each in data)


def variance(data: Sequence[float]) -> float:
    return total_variance(data) / max(len(data) - 1, 1)


def population_variance(data: Sequence[float]) -> float:
    return total_variance(data) / len(data)


def deviation(data: Sequence[float]) -> float:
    return math.sqrt(variance(data))


def population_deviation(data: Sequence[float]) -> float:
    return math.sqrt(population_variance(data))


def mean_and_deviation(data: Sequence[float], middle: Cell, spread: Cell) -> None:
    middle.value, spread.value = mean(data), deviation(data)
