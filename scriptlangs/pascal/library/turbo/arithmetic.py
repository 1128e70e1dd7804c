"""The functions of reals in `system`, and the errors that the processor raises for fpc."""

import math
from collections.abc import Callable

from scriptlangs.pascal.runtime.checks import to_single
from scriptlangs.pascal.runtime.exceptions import Fault

_INT64_LIMIT = 2.0**63


def _call(name: str, arguments: tuple[float, ...]) -> str:
    return f"{name}({', '.join(f'{each:.12g}' for each in arguments)})"


def too_large(name: str, *arguments: float) -> Fault:
    return Fault(205, f"{_call(name, arguments)} is too large")


def undefined(name: str, *arguments: float) -> Fault:
    return Fault(207, f"{_call(name, arguments)} is not defined")


def infinite(name: str, *arguments: float) -> Fault:
    return Fault(208, f"{_call(name, arguments)} is infinite")


def checked(name: str, function: Callable[[float], float], *poles: float) -> Callable[..., float]:
    """`function` with fpc's errors. It is infinite at the `poles`."""

    def apply(x: float) -> float:
        try:
            return function(x)
        except OverflowError:
            raise too_large(name, x) from None
        except (ValueError, ZeroDivisionError):
            raise (infinite if x in poles else undefined)(name, x) from None

    return apply


root = checked("sqrt", math.sqrt)
ln = checked("ln", math.log, 0)
exp = checked("exp", math.exp)
sin = checked("sin", math.sin)
cos = checked("cos", math.cos)
arctan = checked("arctan", math.atan)


def root_of_single(x: float) -> float:
    return to_single(root(x))


def whole_part(x: float) -> float:
    return math.modf(x)[1]


def fraction(x: float) -> float:
    return x - math.modf(x)[1]


def to_integer(name: str, rounding: Callable[[float], int]) -> Callable[[float], int]:
    def apply(x: float) -> int:
        if -_INT64_LIMIT <= x < _INT64_LIMIT:
            return rounding(x)
        raise Fault(207, f"{_call(name, (x,))} is beyond the range of an int64")

    return apply


trunc = to_integer("trunc", math.trunc)
nearest = to_integer("round", round)
