"""The `math` unit's functions of one number or a few."""

import math
from collections.abc import Callable

from scriptlangs.core.integers import divide, wrap32
from scriptlangs.pascal.library.turbo import arithmetic
from scriptlangs.pascal.library.turbo.arithmetic import checked, infinite, too_large, undefined
from scriptlangs.pascal.model.turbo import DOUBLE_TOLERANCE, EXTENDED_TOLERANCE, SINGLE_TOLERANCE
from scriptlangs.pascal.runtime.checks import to_single
from scriptlangs.pascal.runtime.exceptions import Fault
from scriptlangs.pascal.runtime.values import Cell, Value

tan = checked("tan", math.tan)
cot = checked("cot", lambda x: 1 / math.tan(x), 0)
sec = checked("sec", lambda x: 1 / math.cos(x))
csc = checked("csc", lambda x: 1 / math.sin(x), 0)
arcsin = checked("arcsin", math.asin)
arccos = checked("arccos", math.acos)
sinh = checked("sinh", math.sinh)
cosh = checked("cosh", math.cosh)
tanh = checked("tanh", math.tanh)
arcsinh = checked("arcsinh", math.asinh)
arccosh = checked("arccosh", math.acosh)
arctanh = checked("arctanh", math.atanh, -1, 1)
log10 = checked("log10", math.log10, 0)
log2 = checked("log2", math.log2, 0)
ln_of_successor = checked("lnxp1", math.log1p, -1)
floor64 = arithmetic.to_integer("floor", math.floor)
ceil64 = arithmetic.to_integer("ceil", math.ceil)


def _angles(turn: float, new_turn: float) -> Callable[[float], float]:
    """Converts between two measures, given a full turn in each."""
    return lambda angle: angle / turn * new_turn


degrees_to_radians = _angles(360, math.tau)
radians_to_degrees = _angles(math.tau, 360)
grads_to_radians = _angles(400, math.tau)
radians_to_grads = _angles(math.tau, 400)
cycles_to_radians = _angles(1, math.tau)
radians_to_cycles = _angles(math.tau, 1)


def normal_degrees(angle: float) -> float:
    return angle % 360


def arctan2(y: float, x: float) -> float:
    return math.atan2(y, x)


def sine_and_cosine(angle: float, sine: Cell, cosine: Cell) -> None:
    sine.value, cosine.value = arithmetic.sin(angle), arithmetic.cos(angle)


def hypot(x: float, y: float) -> float:
    return math.hypot(x, y)


def logarithm(base: float, x: float) -> float:
    above, below = arithmetic.ln(x), arithmetic.ln(base)
    if not below:
        raise (infinite if above else undefined)("logn", base, x)
    result = above / below
    # An extended's spare digits make the logarithm of an exact power come out whole.
    whole = round(result, 0)
    return whole if abs(result - whole) < 1e-13 and power(base, whole) == x else result


def power(base: float, exponent: float) -> float:
    try:
        return math.pow(base, exponent)
    except OverflowError:
        raise too_large("power", base, exponent) from None
    except ValueError:
        raise (undefined if base else infinite)("power", base, exponent) from None


def scale(x: float, exponent: int) -> float:
    try:
        return math.ldexp(x, exponent)
    except OverflowError:
        raise too_large("ldexp", x, exponent) from None


def take_apart(x: float, mantissa: Cell, exponent: Cell) -> None:
    mantissa.value, exponent.value = math.frexp(x)


def floor(x: float) -> int:
    return wrap32(floor64(x))


def ceil(x: float) -> int:
    return wrap32(ceil64(x))


def round_to(x: float, place: int) -> float:
    unit = 10.0**place
    return _in_units(arithmetic.nearest(x / unit), place)


def round_half_away(x: float, place: int) -> float:
    return _in_units(_half_away(x * 10.0**-place), place)


def _half_away(x: float) -> float:
    return arithmetic.whole_part(x + math.copysign(0.5, x))


def _in_units(count: float, place: int) -> float:
    return count * 10.0**place if place >= 0 else count / 10.0**-place


def round_single_to(x: float, place: int) -> float:
    return to_single(_in_units(arithmetic.nearest(to_single(x / to_single(10.0**place))), place))


def round_single_half_away(x: float, place: int) -> float:
    return to_single(_in_units(_half_away(to_single(x * 10.0**-place)), place))


def round_extended_half_away(x: float, place: int) -> float:
    """An extended holds 9.995 closely enough for it to round up, and a double does not."""
    return _in_units(_half_away(round(x * 10.0**-place, 9)), place)


def modulo(x: float, y: float) -> float:
    if not y:
        raise (infinite if x else undefined)("fmod", x, y)
    return x - y * arithmetic.whole_part(x / y)


def modulo_of_singles(x: float, y: float) -> float:
    return to_single(modulo(x, y))


def divide_with_remainder(dividend: int, divisor: int, quotient: Cell, remainder: Cell) -> None:
    if not divisor:
        raise Fault(200, "division by zero")
    whole = divide(dividend, divisor)
    quotient.value, remainder.value = whole, dividend - whole * divisor


def larger(a: float, b: float) -> float:
    return a if a > b else b


def smaller(a: float, b: float) -> float:
    return a if a < b else b


def sign(x: float) -> int:
    return (x > 0) - (x < 0)


def is_in_range(x: float, low: float, high: float) -> bool:
    return low <= x <= high


def clamp(x: float, low: float, high: float) -> float:
    return min(max(x, low), high)


def choose(condition: bool, if_true: Value, if_false: Value) -> Value:
    return if_true if condition else if_false


def is_nan(x: float) -> bool:
    return math.isnan(x)


def is_infinite(x: float) -> bool:
    return math.isinf(x)


def compare(a: float, b: float, tolerance: float = 0) -> int:
    return 0 if abs(a - b) <= tolerance else 1 if a > b else -1


def _sameness(usual: float) -> Callable[[float, float, float], bool]:
    return lambda a, b, tolerance: abs(a - b) <= (tolerance or usual * max(min(abs(a), abs(b)), 1))


def _nullity(usual: float) -> Callable[[float, float], bool]:
    return lambda x, tolerance: abs(x) <= (tolerance or usual)


_TOLERANCES = SINGLE_TOLERANCE, DOUBLE_TOLERANCE, EXTENDED_TOLERANCE
same_single, same_double, same_extended = map(_sameness, _TOLERANCES)
is_zero_single, is_zero_double, is_zero_extended = map(_nullity, _TOLERANCES)
