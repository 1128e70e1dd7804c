"""The operators. Of two bad operands, the right one is reported, as PikaCmd does.

Arithmetic first tries the numbers as they are held. Only where the small error in those could
change the printed result does it read them as PikaCmd would.
"""

import math
from collections.abc import Callable

from scriptlangs.core.integers import divide as divide_integers
from scriptlangs.core.run.outcomes import RunError
from scriptlangs.pika_strings.text.numerals import NUMERAL_STARTS, WORD
from scriptlangs.pika_strings.text.values import (
    READING_ERROR,
    Value,
    integer,
    number,
    number_or_none,
    quantize,
    read_float,
    round_if_clear,
    signed,
    sort_key,
    text,
    whole,
)

_DOUBT: dict[type, float] = {int: 0.0, float: READING_ERROR}


def add(left: Value, right: Value) -> Value:
    if type(left) is float and type(right) is float and 0.0 < left * right < 1e9:
        rounded = round_if_clear(left + right, READING_ERROR)
        return rounded or quantize(read_float(right) + read_float(left))
    if not isinstance(left, str) and not isinstance(right, str):
        total = left + right
        if type(total) is int:
            return total if -10_000_000_000 < total < 10_000_000_000 else quantize(float(total))
        if left * right >= 0.0:
            if 1e10 < total < 1e14 and _prints_as_it_is(total):
                return total
            doubt = READING_ERROR
        elif total:
            doubt = abs((left - right) / total) * READING_ERROR
        elif type(left) is type(right):
            return 0
        else:
            doubt = math.inf
        if rounded := round_if_clear(total, doubt):
            return rounded
    return quantize(number(right) + number(left))


def _prints_as_it_is(large: float) -> bool:
    """A whole number of 11 to 14 digits does, unless it is near a power of ten."""
    return 0.0 < large % 1e10 < 9.9e9 and large.is_integer()


def subtract(left: Value, right: Value) -> Value:
    if not isinstance(left, str) and not isinstance(right, str):
        difference = left - right
        if type(difference) is int and -10_000_000_000 < difference < 10_000_000_000:
            return difference
        return add(left, -right)
    return quantize(-number(right) + number(left))


def multiply(left: Value, right: Value) -> Value:
    if type(left) is float and type(right) is float:
        rounded = round_if_clear(left * right, 2 * READING_ERROR)
        return rounded or quantize(read_float(right) * read_float(left))
    if not isinstance(left, str) and not isinstance(right, str):
        product = left * right
        if type(product) is int:
            if -10_000_000_000 < product < 10_000_000_000:
                return product
            large = float(product)
            return large if 0.0 < large < 1e14 and _prints_as_it_is(large) else quantize(large)
        if rounded := round_if_clear(product, _DOUBT[type(left)] + _DOUBT[type(right)]):
            return rounded
    return quantize(number(right) * number(left))


def divide(left: Value, right: Value) -> Value:
    if not isinstance(left, str) and not isinstance(right, str) and right:
        doubt = _DOUBT[type(left)] + _DOUBT[type(right)]
        if not doubt and not left % right and -10_000_000_000 < left < 10_000_000_000:
            return left // right
        if rounded := round_if_clear(left / right, doubt):
            return rounded
    divisor, dividend = number(right), number(left)
    return quantize(dividend / divisor if divisor else dividend * math.inf)


def modulo(left: Value, right: Value) -> Value:
    if type(left) is int and type(right) is int and left >= 0 and 0 < right <= 10_000_000_000:
        return left % right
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


# Two numbers of one type, or any that are small, keep their order when they are read.
def equal(left: Value, right: Value) -> bool:
    if isinstance(left, str) or isinstance(right, str):
        if left == right:
            return True
        if isinstance(left, str) and left[:1] not in NUMERAL_STARTS:
            return False
    elif type(left) is type(right) or -1e10 < left < 1e10:
        return left == right
    size = number_or_none(left)
    return size is not None and size == number_or_none(right)


def less(left: Value, right: Value) -> bool:
    if isinstance(left, str) or isinstance(right, str):
        return sort_key(left) < sort_key(right)
    if type(left) is type(right) or -1e10 < left < 1e10:
        return left < right
    return sort_key(left) < sort_key(right)


def greater(left: Value, right: Value) -> bool:
    if type(left) is int and type(right) is int:
        return left > right
    return less(right, left)


def character(subject: Value, index: Value) -> str:
    if type(index) is int and type(subject) is str and 0 <= index < len(subject):
        return subject[index]
    offset = index if isinstance(index, int) else integer(index)
    characters = subject if isinstance(subject, str) else text(subject)
    return characters[offset : offset + 1] if offset >= 0 else ""


def substring(subject: Value, start: Value, count: Value | None = None) -> str:
    """Positions before the start of the text count as empty ones."""
    offset = start if isinstance(start, int) else integer(start)
    characters = subject if isinstance(subject, str) else text(subject)
    if count is None:
        return characters[offset:] if offset > 0 else characters
    end = offset + (count if isinstance(count, int) else integer(count))
    return characters[offset if offset > 0 else 0 : end] if end > 0 else ""


UNARY: dict[str, Callable[[Value], Value]] = {"-": negate, "+": normalize, "~": invert}
ARITHMETIC: dict[str, Callable[[Value, Value], Value]] = {
    "+": add,
    "-": subtract,
    "*": multiply,
    "/": divide,
    "\\": divide_whole,
    "%": modulo,
    "&": bit_and,
    "|": bit_or,
    "^": bit_xor,
    "<<": shift_left,
    ">>": shift_right,
}
BINARY: dict[str, Callable[[Value, Value], Value]] = {
    **ARITHMETIC,
    "#": lambda left, right: text(left) + text(right),
    "==": lambda left, right: "true" if equal(left, right) else "false",
    "!=": lambda left, right: "false" if equal(left, right) else "true",
    "===": lambda left, right: "true" if text(left) == text(right) else "false",
    "!==": lambda left, right: "false" if text(left) == text(right) else "true",
    "<": lambda left, right: "true" if less(left, right) else "false",
    ">=": lambda left, right: "false" if less(left, right) else "true",
    ">": lambda left, right: "true" if greater(left, right) else "false",
    "<=": lambda left, right: "false" if greater(left, right) else "true",
}
