"""Twins of `library.maths`."""

import math

from scriptlangs.core.native.runtime.elementary import angles, powers
from scriptlangs.core.native.subset import float_bits, float_from_bits, floor, square_root
from scriptlangs.pika_strings.native.runtime import numbers, operations, operators
from scriptlangs.pika_strings.native.runtime.calls import DECLINED
from scriptlangs.pika_strings.native.runtime.library.arguments import is_number, value
from scriptlangs.pika_strings.native.runtime.numbers import number, quantize
from scriptlangs.pika_strings.native.runtime.objects import release, whole


def _if_certain(result: float) -> int:
    """The C library may differ in the last bit, so this declines where that would show."""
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


def logarithm() -> int:
    return _if_certain(powers.log(_x())) if _is_finite(0) and _x() > 0.0 else DECLINED


def power() -> int:
    if not (_is_finite(0) and _is_finite(1) and _x() > 0.0):
        return DECLINED
    return _if_certain(powers.power(_x(), number(value(1))))


TWINS = {
    "abs": size, "floor": rounded_down, "ceil": rounded_up, "round": rounded, "sqrt": root,
    "sqr": square, "sign": sign, "sin": sine, "cos": cosine, "exp": exponential, "log": logarithm,
    "pow": power,
}  # fmt: skip
