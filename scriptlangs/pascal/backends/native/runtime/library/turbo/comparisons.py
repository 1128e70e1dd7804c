"""The twins of `maths` that compare or choose. Most have one for integers and one for reals."""

import math

from scriptlangs.core.native.runtime.memory import Text
from scriptlangs.core.native.subset import Known, below, inline, select, select_float
from scriptlangs.pascal.model.turbo import DOUBLE_TOLERANCE, EXTENDED_TOLERANCE, SINGLE_TOLERANCE
from scriptlangs.pascal.model.types import Ordinal


@inline
def _is_less(a: int, b: int, type: Known[Ordinal]) -> bool:
    return below(a, b) if type.low >= 0 else a < b


@inline
def _larger_integer(a: int, b: int, result_type: Known[Ordinal]) -> int:
    return select(a, b, _is_less(b, a, result_type))


@inline
def _smaller_integer(a: int, b: int, result_type: Known[Ordinal]) -> int:
    return select(a, b, _is_less(a, b, result_type))


@inline
def larger_real(a: float, b: float) -> float:
    return select_float(a, b, b < a)


@inline
def smaller_real(a: float, b: float) -> float:
    return select_float(a, b, a < b)


@inline
def _clamp_integer(x: int, low: int, high: int) -> int:
    return min(max(x, low), high)


@inline
def _clamp_real(x: float, low: float, high: float) -> float:
    return smaller_real(high, larger_real(low, x))


@inline
def _compare_integers(a: int, b: int = 0) -> int:
    return (a > b) - (a < b)


@inline
def _compare_reals(a: float, b: float, tolerance: float) -> int:
    return 0 if abs(a - b) <= tolerance else 1 if a > b else -1


@inline
def _sign_of_real(x: float) -> int:
    return (x > 0) - (x < 0)


@inline
def _is_between_integers(x: int, low: int, high: int) -> bool:
    return low <= x <= high


@inline
def _is_between_reals(x: float, low: float, high: float) -> bool:
    return low <= x <= high


@inline
def _choose_integer(condition: bool, if_true: int, if_false: int) -> int:
    return select(if_true, if_false, condition)


@inline
def _choose_real(condition: bool, if_true: float, if_false: float) -> float:
    return select_float(if_true, if_false, condition)


@inline
def _choose_text(condition: bool, if_true: Text, if_false: Text) -> Text:
    return if_true if condition else if_false


@inline
def is_nan(x: float) -> bool:
    return x != x


@inline
def is_infinite(x: float) -> bool:
    return abs(x) == math.inf


@inline
def _is_same(a: float, b: float, tolerance: float, usual: float) -> bool:
    if tolerance == 0:
        tolerance = usual * larger_real(1, smaller_real(abs(a), abs(b)))
    return abs(a - b) <= tolerance


def _same_single(a: float, b: float, tolerance: float) -> bool:
    return _is_same(a, b, tolerance, SINGLE_TOLERANCE)


def _same_double(a: float, b: float, tolerance: float) -> bool:
    return _is_same(a, b, tolerance, DOUBLE_TOLERANCE)


def _same_extended(a: float, b: float, tolerance: float) -> bool:
    return _is_same(a, b, tolerance, EXTENDED_TOLERANCE)


@inline
def _is_zero_single(x: float, tolerance: float) -> bool:
    return abs(x) <= (SINGLE_TOLERANCE if tolerance == 0 else tolerance)


@inline
def _is_zero_double(x: float, tolerance: float) -> bool:
    return abs(x) <= (DOUBLE_TOLERANCE if tolerance == 0 else tolerance)


@inline
def _is_zero_extended(x: float, tolerance: float) -> bool:
    return abs(x) <= (EXTENDED_TOLERANCE if tolerance == 0 else tolerance)


larger, smaller = (_larger_integer, larger_real), (_smaller_integer, smaller_real)
clamp = _clamp_integer, _clamp_real
compare, sign = (_compare_integers, _compare_reals), (_compare_integers, _sign_of_real)
is_in_range = _is_between_integers, _is_between_reals
choose = _choose_integer, _choose_real, _choose_text
SAMENESSES = _same_single, _same_double, _same_extended
NULLITIES = _is_zero_single, _is_zero_double, _is_zero_extended
