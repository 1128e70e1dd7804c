"""The operators. Of two bad operands, the right one is reported, as PikaCmd does.

Arithmetic first tries the numbers as they are held. Only where the small error in those could
change the printed result does it read them as PikaCmd would.
"""

import math

from scriptlangs.core.errors import RunError
from scriptlangs.core.values import divide as divide_integers
from scriptlangs.pika_strings.numerals import WORD
from scriptlangs.pika_strings.runtime.values import (
    READING_ERROR,
    Value,
    integer,
    number,
    number_or_none,
    quantize,
    round_if_clear,
    signed,
    sort_key,
    text,
    whole,
)

_ERROR_OF_TWO = 2 * READING_ERROR


def add(left: Value, right: Value) -> Value:
    if not isinstance(left, str) and not isinstance(right, str):
        total = left + right
        if isinstance(total, int):
            return total if -10_000_000_000 < total < 10_000_000_000 else quantize(float(total))
        # A whole sum of at most 14 digits prints as it is, unless it is near a power of ten.
        is_large = 1e10 < total < 1e14 and 0.0 < total % 1e10 < 9.9e9
        if is_large and total.is_integer() and left >= 0.0 and right >= 0.0:
            return total
        if not total:
            return 0 if type(left) is type(right) else quantize(number(right) + number(left))
        doubt = READING_ERROR if left * right > 0.0 else abs((left - right) / total) * READING_ERROR
        if rounded := round_if_clear(total, doubt):
            return rounded
    return quantize(number(right) + number(left))


def subtract(left: Value, right: Value) -> Value:
    if not isinstance(left, str) and not isinstance(right, str):
        return add(left, -right)
    return quantize(-number(right) + number(left))


def multiply(left: Value, right: Value) -> Value:
    if not isinstance(left, str) and not isinstance(right, str):
        product = left * right
        if isinstance(product, int):
            if -10_000_000_000 < product < 10_000_000_000:
                return product
            if -1e14 < product < 1e14:
                return quantize(float(product))
            return round_if_clear(float(product), 0.0) or quantize(float(product))
        if rounded := round_if_clear(product, _ERROR_OF_TWO):
            return rounded
    return quantize(number(right) * number(left))


def divide(left: Value, right: Value) -> Value:
    if not isinstance(left, str) and not isinstance(right, str) and right:
        quotient = left / right
        if isinstance(left, int) and isinstance(right, int):
            return round_if_clear(quotient, 0.0) or quantize(quotient)
        if rounded := round_if_clear(quotient, _ERROR_OF_TWO):
            return rounded
    divisor, dividend = number(right), number(left)
    return quantize(dividend / divisor if divisor else dividend * math.inf)


def modulo(left: Value, right: Value) -> Value:
    divisor, dividend = number(right), number(left)
    return quantize(math.fmod(dividend, divisor)) if divisor and math.isfinite(dividend) else 0


def divide_whole(left: Value, right: Value) -> Value:
    divisor, dividend = integer(right), integer(left)
    if not divisor:
        raise RunError("Division by zero")
    return whole(signed(divide_integers(dividend, divisor)))


def bit_and(left: Value, right: Value) -> Value:
    return whole(integer(right) & integer(left) & WORD)


def bit_or(left: Value, right: Value) -> Value:
    return whole((integer(right) | integer(left)) & WORD)


def bit_xor(left: Value, right: Value) -> Value:
    return whole((integer(right) ^ integer(left)) & WORD)


def shift_left(left: Value, right: Value) -> Value:
    places = integer(right) & 63
    return whole(integer(left) << places & WORD)


def shift_right(left: Value, right: Value) -> Value:
    places = integer(right) & 63
    return whole((integer(left) & WORD) >> places)


def invert(operand: Value) -> Value:
    return whole(~integer(operand) & WORD)


def negate(operand: Value) -> Value:
    return subtract(0, operand)


def normalize(operand: Value) -> Value:
    return add(0, operand)


def step_before(operand: Value, change: int) -> Value:
    return whole(signed(integer(operand) + change))


def step_after(operand: Value, change: int) -> Value:
    return quantize(float(integer(operand)) + change)


def equal(left: Value, right: Value) -> bool:
    if _compare_directly(left, right):
        return left == right
    size = number_or_none(left)
    return left == right if size is None else size == number_or_none(right)


def less(left: Value, right: Value) -> bool:
    if _compare_directly(left, right):
        return left < right  # type: ignore[operator]
    return sort_key(left) < sort_key(right)


def greater(left: Value, right: Value) -> bool:
    return less(right, left)


def _compare_directly(left: Value, right: Value) -> bool:
    """Whether both are numbers that the error in reading them cannot reorder."""
    if isinstance(left, str) or isinstance(right, str):
        return False
    return type(left) is type(right) or -1e10 < left < 1e10


def character(subject: Value, index: Value) -> str:
    offset = index if isinstance(index, int) else integer(index)
    characters = subject if isinstance(subject, str) else text(subject)
    return characters[offset : offset + 1] if offset >= 0 else ""


def substring(subject: Value, start: Value, count: Value | None = None) -> str:
    """Positions before the start of the text count as empty ones."""
    offset = start if isinstance(start, int) else integer(start)
    characters = subject if isinstance(subject, str) else text(subject)
    if count is None:
        return characters[offset:] if offset > 0 else characters
    end = offset + integer(count)
    return characters[offset if offset > 0 else 0 : end] if end > 0 else ""
