"""The operators, as `runtime.operators` has them. Operands are borrowed."""

import math

from scriptlangs.core.native.runtime.memory import Text
from scriptlangs.core.native.subset import inline, shift_right, with_sign_of
from scriptlangs.pika_strings.native.runtime import numbers, objects, operations, state
from scriptlangs.pika_strings.native.runtime.numbers import integer, number, quantize
from scriptlangs.pika_strings.native.runtime.objects import (
    WIDTH,
    boolean,
    characters,
    is_whole,
    release,
    whole,
)
from scriptlangs.pika_strings.text.numerals import LARGE

_FAR = 1 << 60  # beyond any text


def truth(value: int) -> bool:
    if value == objects.shared(objects.FALSE):
        return False
    if value == objects.shared(objects.TRUE) or is_same(value, objects.shared(objects.TRUE)):
        return True
    if not is_same(value, objects.shared(objects.FALSE)):
        state.ask(state.TRUTH, value)
    return False


def is_same(left: int, right: int) -> bool:
    if left == right or is_whole(left & right):
        return left == right
    first, second = numbers.text(left), numbers.text(right)
    result = objects.same(characters(first), characters(second))
    release(first)
    release(second)
    return result


def order(left: int, right: int) -> int:
    """Negative, zero or positive. Numbers come first, by size."""
    if is_whole(left & right):
        return left - right
    if not numbers.is_number(left):
        return (
            1
            if numbers.is_number(right)
            else objects.difference(characters(left), characters(right))
        )
    if not numbers.is_number(right):
        return -1
    return int(number(left) > number(right)) - int(number(left) < number(right))


def join(left: int, right: int) -> int:
    first, second = numbers.text(left), numbers.text(right)
    if not objects.String(first).size:
        release(first)
        return second
    if objects.is_far_longer(second, first):
        result = objects.preceded(characters(first), second)
    else:
        result = objects.joined(first, characters(second))
    release(first)
    release(second)
    return result


@inline
def of_small_integers(operator: int, left: int, right: int) -> int:
    """The commonest cases, which need no call; else 0."""
    if not is_whole(left & right):
        return 0
    result = LARGE
    match operator:
        case operations.ADD:
            result = (left >> 1) + (right >> 1)
        case operations.SUBTRACT:
            result = (left >> 1) - (right >> 1)
        case operations.MODULO:
            result = (left >> 1) % (right >> 1) if right > whole(0) else LARGE
    return whole(result) if -LARGE < result < LARGE else 0


def binary(operator: int, left: int, right: int) -> int:
    match operator:
        case operations.EQUAL:
            return boolean(not order(left, right))
        case operations.UNEQUAL:
            return boolean(order(left, right) != 0)
        case operations.SAME:
            return boolean(is_same(left, right))
        case operations.OTHER:
            return boolean(not is_same(left, right))
        case operations.LESS:
            return boolean(order(left, right) < 0)
        case operations.AT_MOST:
            return boolean(order(left, right) <= 0)
        case operations.GREATER:
            return boolean(order(left, right) > 0)
        case operations.AT_LEAST:
            return boolean(order(left, right) >= 0)
        case operations.JOIN:
            return join(left, right)
        case operations.ADD:
            return quantize(number(right) + number(left))
        case operations.SUBTRACT:
            return quantize(-number(right) + number(left))
        case operations.MULTIPLY:
            return quantize(number(right) * number(left))
        case operations.DIVIDE:
            divisor = number(right)
            return quantize(number(left) / divisor if divisor != 0.0 else number(left) * math.inf)
        case operations.MODULO:
            return _modulo(left, right)
    second = integer(right)
    return _of_integers(operator, integer(left), second)


def _of_integers(operator: int, left: int, right: int) -> int:
    match operator:
        case operations.BIT_OR:
            return numbers.unsigned(left | right)
        case operations.BIT_XOR:
            return numbers.unsigned(left ^ right)
        case operations.BIT_AND:
            return numbers.unsigned(left & right)
        case operations.SHIFT_LEFT:
            return numbers.unsigned(left << right)
        case operations.SHIFT_RIGHT:
            return numbers.unsigned(shift_right(left, right))
    if not right:
        state.ask(state.DIVISION, whole(0))
        return whole(0)
    return numbers.signed(-left if right == -1 else left // right)


def _modulo(left: int, right: int) -> int:
    if is_whole(left & right) and right != whole(0):
        return quantize(float((left >> 1) % (right >> 1)))
    divisor, dividend = abs(number(right)), number(left)
    rest, multiple = abs(dividend), divisor
    if not (divisor > 0.0 and rest < math.inf):
        return whole(0)
    while multiple * 2.0 <= rest:
        multiple *= 2.0
    while rest >= divisor:  # each step is exact
        rest, multiple = rest - multiple if rest >= multiple else rest, multiple * 0.5
    return quantize(with_sign_of(rest, dividend))


def unary(operator: int, operand: int) -> int:
    if operator == operations.INVERT:
        return numbers.unsigned(~integer(operand))
    return binary(operator, whole(0), operand)


def _near(offset: int) -> int:
    return max(min(offset, _FAR), -_FAR)


def between(subject: int, start: int, end: int) -> int:
    """The characters at those of these offsets that it has."""
    string = numbers.text(subject)
    text = characters(string)
    last = max(min(end, text.size // WIDTH), 0)
    first = max(min(start, last), 0)
    result = objects.part(string, Text(text.start + first * WIDTH, (last - first) * WIDTH))
    release(string)
    return result


def character(subject: int, index: int) -> int:
    offset = _near(integer(index))
    return between(subject, offset, offset + 1)


def substring(subject: int, start: int, count: int) -> int:
    offset = integer(start)
    if count == objects.OMITTED:
        return between(subject, offset, _FAR)
    size = integer(count)
    is_same_sign = offset ^ size >= 0
    return between(subject, offset, _near(offset) + _near(size) if is_same_sign else offset + size)
