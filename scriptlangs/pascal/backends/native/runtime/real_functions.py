"""The twins that both dialects have. Each refuses what Python's `math` refuses."""

import math

from scriptlangs.core.native.runtime.elementary import angles, powers
from scriptlangs.core.native.subset import inline, square_root, truncated
from scriptlangs.pascal.backends.native.runtime.asking import python


@inline
def finite(x: float) -> float:
    if abs(x) == math.inf:
        python.refuse(x)
    return x


@inline
def positive(x: float) -> float:
    if x <= 0:
        python.refuse(x)
    return x


@inline
def _without_overflow(x: float, result: float) -> float:
    if abs(result) == math.inf and abs(x) < math.inf:
        python.refuse(x)
    return result


@inline
def root(x: float) -> float:
    if x < 0:
        python.refuse(x)
    return square_root(x)


@inline
def whole_part(x: float) -> float:
    return truncated(x)


@inline
def ln(x: float) -> float:
    return powers.log(positive(x))


@inline
def log10(x: float) -> float:
    return powers.log10(positive(x))


@inline
def exp(x: float) -> float:
    return _without_overflow(x, powers.exp(x))


@inline
def sinh(x: float) -> float:
    return _without_overflow(x, powers.sinh(x))


@inline
def cosh(x: float) -> float:
    return _without_overflow(x, powers.cosh(x))


@inline
def sin(x: float) -> float:
    return angles.sin(finite(x))


@inline
def cos(x: float) -> float:
    return angles.cos(finite(x))


@inline
def tan(x: float) -> float:
    return angles.tan(finite(x))
