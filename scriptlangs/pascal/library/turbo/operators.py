"""`**`, and the values of enumerations as text."""

import math

from scriptlangs.pascal.model.types import Ordinal
from scriptlangs.pascal.runtime.checks import Fault, wrapped


def power(base: float, exponent: float) -> float:
    if isinstance(base, int) and isinstance(exponent, int):
        if exponent < 0:
            return base ** (exponent & 1) if abs(base) == 1 else 0
        return wrapped(pow(base, exponent, 1 << 64), -(1 << 63), (1 << 63) - 1)
    try:
        return math.pow(base, exponent)
    except ValueError:
        raise Fault(207, f"{base:g} ** {exponent:g} has no value") from None


def name_of(value: int, type: Ordinal, width: int = 0) -> bytes:
    if value not in type.host.numbers:
        raise Fault(107, f"{value} is no value of {type}")
    return type.show(value).encode().ljust(width)
