"""Mathematics. As in C, nothing is an error: a result that is no number prints as 0."""

import math
import os
from collections.abc import Callable

from scriptlangs.pika_strings.library.registry import (
    argument,
    as_given,
    binary,
    optional,
    unary,
    with_frame,
)
from scriptlangs.pika_strings.runtime.frames import Frame
from scriptlangs.pika_strings.runtime.operators import add, divide, greater, less, multiply, negate
from scriptlangs.pika_strings.text.numerals import LOG2_OF_E
from scriptlangs.pika_strings.text.values import (
    Value,
    integer,
    number,
    quantize,
    text,
)

_AS_IN_C = "acos asin atan cos cosh exp log log10 sin sinh sqrt tan tanh"
_LARGEST_FACTORIAL = 170


def _of_one(function: Callable[[float], float]) -> Callable[[Value], Value]:
    def calculate(value: Value) -> Value:
        x = number(value)
        try:
            return quantize(float(function(x)))
        except ValueError:
            return "-infinity" if x == 0 else 0  # a logarithm's pole, or no number at all
        except OverflowError:
            keeps_sign = function in (math.sinh, math.floor, math.ceil)
            return "-infinity" if keeps_sign and x < 0 else "+infinity"

    return calculate


def _to_whole(function: Callable[[float], int]) -> Callable[[Value], Value]:
    """The error in reading a small number never carries it past a whole one."""
    general = _of_one(function)
    return lambda x: function(x) if not isinstance(x, str) and -1e9 < x < 1e9 else general(x)


_floor, _log, _size = _to_whole(math.floor), _of_one(math.log), _of_one(math.fabs)


def _power(base: Value, exponent: Value) -> Value:
    y, x = number(exponent), number(base)
    try:
        return quantize(math.pow(x, y))
    except ValueError:
        return "+infinity" if x == 0 else 0
    except OverflowError:
        return "-infinity" if x < 0 and y % 2 == 1 else "+infinity"


def _root(degree: Value, value: Value) -> Value:
    return _power(value, divide(1, degree))


def _cube_root(value: Value) -> Value:
    return negate(_root(3, negate(value))) if number(value) < 0 else _root(3, add(0, value))


def _factorial(count: int) -> Value:
    if not 0 <= count <= _LARGEST_FACTORIAL:
        return "+infinity"
    product: Value = 1
    for factor in range(2, count + 1):
        product = multiply(product, factor)
    return product


def _random(limit: float) -> Value:
    """Not from the `random` module, whose state is the host's."""
    return quantize(limit * ((int.from_bytes(os.urandom(7)) >> 3) / 2**53))


@with_frame("trunc")
def _trunc(frame: Frame) -> Value:
    """Cuts the printed number, so that `trunc(4.35, 2)` is 4.35."""
    from decimal import ROUND_DOWN, Context, Decimal

    value, places = quantize(number(argument(frame, 0))), integer(optional(frame, 1, 0))
    exact = Decimal(text(value))
    exponent = exact.as_tuple().exponent
    if isinstance(exponent, str) or not 0 <= places < -exponent:
        return value
    return quantize(float(exact.quantize(Decimal(f"1e-{places}"), ROUND_DOWN, Context())))


for _name in _AS_IN_C.split():
    unary(_name, _of_one(getattr(math, _name)), as_given)
unary("abs", lambda x: abs(x) if type(x) is int and -1e9 < x < 1e9 else _size(x), as_given)
unary("ceil", _to_whole(math.ceil), as_given)
unary("floor", _floor, as_given)
binary("atan2", lambda y, x: quantize(math.atan2(y, x)), number, number)
binary("pow", _power, as_given, as_given)
unary("random", _random, number)
unary("cbrt", _cube_root, as_given)
unary("cube", lambda x: multiply(multiply(x, x), x), as_given)
unary("factorial", _factorial, integer)
unary("log2", lambda x: multiply(_log(x), LOG2_OF_E), as_given)
binary("logb", lambda base, x: divide(_log(x), _log(base)), as_given, as_given)
binary("nroot", _root, as_given, as_given)
unary("round", lambda x: _floor(add(x, 0.5)), as_given)
unary("sign", lambda x: greater(x, 0) - less(x, 0), as_given)
unary("sqr", lambda x: multiply(x, x), as_given)
