"""Twins of `library.maths`."""

import math

from scriptlangs.core.native import mailbox
from scriptlangs.core.native.runtime.elementary import angles, powers
from scriptlangs.core.native.subset import (
    float_bits,
    float_from_bits,
    floor,
    load32,
    load64,
    shift_right,
    square_root,
    static_bytes,
    store64,
    with_sign_of,
)
from scriptlangs.pika_strings.native.runtime import numbers, operations, operators
from scriptlangs.pika_strings.native.runtime.calls import DECLINED
from scriptlangs.pika_strings.native.runtime.library import arguments
from scriptlangs.pika_strings.native.runtime.library.arguments import is_number, value
from scriptlangs.pika_strings.native.runtime.numbers import number, quantize
from scriptlangs.pika_strings.native.runtime.objects import (
    WIDTH,
    characters,
    is_whole,
    release,
    whole,
)
from scriptlangs.pika_strings.text.numerals import LOG2_OF_E
from scriptlangs.pika_strings.text.values import read_float

_LOG2_OF_E = read_float(LOG2_OF_E)
_STRIDE, _SCRAMBLER = 0x1E3779B97F4A7C15, 0x2545F4914F6CDD1D

_draws = static_bytes(8)


def _if_certain(result: float) -> int:
    """The C library may differ in the last bit, so this declines where that would show."""
    if result == 0.0:
        return whole(0)
    if not 1e-290 < abs(result) < 1e290:
        return DECLINED
    low = quantize(float_from_bits(float_bits(result) - 1))
    high = quantize(float_from_bits(float_bits(result) + 1))
    is_same = operators.is_same(low, high)
    release(high)
    if is_same:
        return low
    release(low)
    return DECLINED


def _is_finite(position: int) -> bool:
    return is_number(position) and abs(number(value(position))) < math.inf


def _x() -> float:
    return number(value(0))


def size() -> int:
    return quantize(abs(_x())) if is_number(0) else DECLINED


def rounded_down() -> int:
    return quantize(floor(_x())) if is_number(0) else DECLINED


def rounded_up() -> int:
    return quantize(-floor(-_x())) if is_number(0) else DECLINED


def rounded() -> int:
    if not is_number(0):
        return DECLINED
    raised = quantize(_x() + 0.5)
    result = quantize(floor(number(raised)))
    release(raised)
    return result


def root() -> int:
    return quantize(square_root(_x())) if is_number(0) else DECLINED


def square() -> int:
    return operators.binary(operations.MULTIPLY, value(0), value(0)) if is_number(0) else DECLINED


def sign() -> int:
    if not is_number(0):
        return DECLINED
    return whole(int(numbers.number(value(0)) > 0.0) - int(_x() < 0.0))


def sine() -> int:
    return _if_certain(angles.sin(_x())) if _is_finite(0) else DECLINED


def cosine() -> int:
    return _if_certain(angles.cos(_x())) if _is_finite(0) else DECLINED


def exponential() -> int:
    return _if_certain(powers.exp(_x())) if _is_finite(0) else DECLINED


def _logarithm_of(position: int) -> int:
    if not (_is_finite(position) and number(value(position)) > 0.0):
        return DECLINED
    return _if_certain(powers.log(number(value(position))))


def logarithm() -> int:
    return _logarithm_of(0)


def logarithm_in_base() -> int:
    below, above, result = _logarithm_of(0), _logarithm_of(1), DECLINED
    if above and below:
        result = operators.binary(operations.DIVIDE, above, below)
    release(above if above else whole(0))
    release(below if below else whole(0))
    return result


def tangent() -> int:
    return _if_certain(angles.tan(_x())) if _is_finite(0) else DECLINED


def arc_sine() -> int:
    return _if_certain(angles.asin(_x())) if is_number(0) and abs(_x()) <= 1.0 else DECLINED


def arc_cosine() -> int:
    return _if_certain(angles.acos(_x())) if is_number(0) and abs(_x()) <= 1.0 else DECLINED


def arc_tangent() -> int:
    return _if_certain(angles.atan(_x())) if _is_finite(0) else DECLINED


def direction() -> int:
    if not (_is_finite(0) and _is_finite(1)):
        return DECLINED
    return _if_certain(angles.atan2(_x(), number(value(1))))


def hyperbolic_sine() -> int:
    return _if_certain(powers.sinh(_x())) if _is_finite(0) else DECLINED


def hyperbolic_cosine() -> int:
    return _if_certain(powers.cosh(_x())) if _is_finite(0) else DECLINED


def hyperbolic_tangent() -> int:
    return _if_certain(powers.tanh(_x())) if _is_finite(0) else DECLINED


def logarithm_of_ten() -> int:
    return _if_certain(powers.log10(_x())) if _is_finite(0) and _x() > 0.0 else DECLINED


def _times(result: int, factor: float) -> int:
    """It takes over the count of another twin's result."""
    if result == DECLINED:
        return DECLINED
    product = quantize(number(result) * factor)
    release(result)
    return product


def logarithm_of_two() -> int:
    return _times(logarithm(), _LOG2_OF_E)


def cube() -> int:
    return _times(square(), _x()) if is_number(0) else DECLINED


def power() -> int:
    if not (_is_finite(0) and _is_finite(1)):
        return DECLINED
    base, exponent = _x(), number(value(1))
    if base == 0.0:
        return whole(0) if exponent > 0.0 else DECLINED
    if base < 0.0 and floor(exponent) != exponent:
        return DECLINED
    result = powers.power(abs(base), exponent)
    is_odd = floor(exponent * 0.5) != exponent * 0.5
    return _if_certain(-result if base < 0.0 and is_odd else result)


def _root(degree: float, size: float) -> int:
    if not (1e-9 < degree < 1e9 and 0.0 < size < math.inf):
        return DECLINED
    exponent = quantize(1.0 / degree)
    result = powers.power(size, number(exponent))
    release(exponent)
    return _if_certain(result)


def any_root() -> int:
    return _root(_x(), number(value(1))) if is_number(0) and is_number(1) else DECLINED


def cube_root() -> int:
    if not is_number(0):
        return DECLINED
    size = quantize(abs(_x()))
    result = _root(3.0, number(size))
    release(size)
    return _times(result, -1.0) if _x() < 0.0 else result


def factorial() -> int:
    count, product = arguments.integer(0), whole(1)
    if not 0 <= count <= 170:
        return DECLINED
    for factor in range(2, count + 1):
        product = _times(product, float(factor))
    return product


def random() -> int:
    """A counter, scrambled; it starts from the instance's seed."""
    if not is_number(0):
        return DECLINED
    store64(_draws, load64(_draws) + _STRIDE)
    bits = load64(_draws) + load64(mailbox.SEED)
    for _ in range(3):
        bits = (bits ^ shift_right(bits, 31)) * _SCRAMBLER
    return quantize(_x() * (float(shift_right(bits, 11)) / 9007199254740992.0))


def trunc() -> int:
    """It cuts the digits that are printed."""
    places = arguments.integer(1) if value(1) else 0
    if not (is_number(0) and places < arguments.ODD and (_x() == 0.0 or 1e-4 < abs(_x()) < 1e9)):
        return DECLINED
    rounded = quantize(_x())
    if is_whole(rounded) or places < 0:
        return rounded
    digits, units, scale, is_past_point = characters(rounded), 0.0, 1.0, False
    for position in range(digits.start, digits.start + digits.size, WIDTH):
        if not numbers.is_digit(load32(position)):
            is_past_point = load32(position) == ord(".")
        elif is_past_point and not places:
            release(rounded)
            return quantize(with_sign_of(units / scale, _x()))
        else:
            units = units * 10.0 + float(load32(position) - ord("0"))
            scale, places = scale * 10.0 if is_past_point else scale, places - is_past_point
    return rounded


TWINS = {
    "abs": size, "floor": rounded_down, "ceil": rounded_up, "round": rounded, "sqrt": root,
    "sqr": square, "sign": sign, "sin": sine, "cos": cosine, "exp": exponential, "log": logarithm,
    "pow": power, "tan": tangent, "asin": arc_sine, "acos": arc_cosine, "atan": arc_tangent,
    "atan2": direction, "sinh": hyperbolic_sine, "cosh": hyperbolic_cosine,
    "tanh": hyperbolic_tangent, "log10": logarithm_of_ten, "log2": logarithm_of_two, "cube": cube,
    "random": random, "trunc": trunc, "logb": logarithm_in_base, "nroot": any_root,
    "cbrt": cube_root, "factorial": factorial,
}  # fmt: skip
