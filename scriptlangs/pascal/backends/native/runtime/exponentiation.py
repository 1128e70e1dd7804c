"""The twins of `**` and of `power`."""

import math

from scriptlangs.core.native.runtime.elementary import powers
from scriptlangs.core.native.subset import inline
from scriptlangs.pascal.backends.native.runtime.asking import python


@inline
def _is_beyond_reals(base: float, exponent: float, result: float) -> bool:
    return not abs(result) < math.inf and abs(base) < math.inf and abs(exponent) < math.inf


@inline
def real_power(base: float, exponent: float) -> float:
    result = base * base if exponent == 2 else powers.power(base, exponent)
    if _is_beyond_reals(base, exponent, result):
        python.refuse(base, exponent)
    return result


@inline
def whole_power(base: float, exponent: int) -> float:
    result = base * base if exponent == 2 else powers.power(base, float(exponent))
    if _is_beyond_reals(base, 0, result):
        python.refuse(base, exponent)
    return result


def integer_power(base: int, exponent: int) -> int:
    if exponent < 0 and abs(base) != 1:
        return 0
    result, exponent = 1, exponent & 1 if exponent < 0 else exponent
    while exponent:
        if exponent & 1:
            result *= base
        base, exponent = base * base, exponent >> 1
    return result
