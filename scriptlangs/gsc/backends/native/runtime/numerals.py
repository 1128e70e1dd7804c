"""Numbers from and to text, and comparisons between the two."""

from typing import NoReturn

from scriptlangs.core.native.runtime import arena, digits, memory, naturals, utf8
from scriptlangs.core.native.runtime.memory import Text, between, copy, end_of, literal, part
from scriptlangs.core.native.subset import (
    below,
    fill,
    host,
    inline,
    load8,
    lowest_bit,
    store8,
)
from scriptlangs.gsc.backends.native.runtime import numbers
from scriptlangs.gsc.backends.native.runtime.numbers import ZERO, Number, places_of
from scriptlangs.gsc.model.numbers import EQUAL, GREATER, LESS, MAX_EXPONENT

# The scale of what `parse` gives for a text that is no number.
NO_NUMBER = 1 << 60
_NONE = Number(0, NO_NUMBER)
_PLUS, _MINUS, _POINT, _ZERO = b"+-.0"


@host
def refuse_number(text: Text) -> NoReturn: ...


@host
def refuse_index(number: Text) -> NoReturn: ...


def parse(text: Text) -> Number:
    start = text.start + (load8(text.start) == _MINUS)
    end = end_of(text)
    if below(end - start - 1, 8):
        short = _parse_word(start, end - start)
        if short.scale != NO_NUMBER:
            return Number(-short.units if start > text.start else short.units, short.scale)
    if not below(end - start - 1, digits.MAX_POWER):
        return _parse_any(text)
    units = scale = 0
    for position in range(start, end):
        digit = load8(position) - _ZERO
        if below(digit, 10):
            units = units * 10 + digit
        elif digit == _POINT - _ZERO and not scale and end - start > 1:
            scale = end - position
        else:
            return _parse_any(text)
    return Number(-units if start > text.start else units, scale)


@inline
def _parse_word(start: int, size: int) -> Number:
    """Up to eight digits and a point, all at once."""
    word, scale = digits.digit_word(start, size), 0
    others = digits.non_digits(word)
    if others:
        point = lowest_bit(others) - 7
        if others & others - 1 or word >> point & 0xFF != _POINT ^ _ZERO or size == 1:
            return _NONE
        word, scale = word & -256 << point | (word & (1 << point) - 1) << 8, 8 - (point >> 3)
    return Number(digits.value_of(word), scale)


@inline
def _skip_digits(position: int, end: int) -> int:
    while position < end and below(load8(position) - _ZERO, 10):
        position += 1
    return position


def _parse_any(text: Text) -> Number:
    text = utf8.trim(text)
    sign, end = load8(text.start), end_of(text)
    start = text.start + (sign in (_PLUS, _MINUS))
    position = _skip_digits(start, end)
    whole, fraction, exponent = between(start, position), between(position, position), 0
    is_decimal = position < end
    if position < end and load8(position) == _POINT:
        position = _skip_digits(position + 1, end)
        fraction = between(end_of(whole) + 1, position)
    if position < end:
        exponent = _parse_exponent(between(position, end))
    if whole.size + fraction.size <= 0 or abs(exponent) > MAX_EXPONENT:
        return _NONE
    places = fraction.size - exponent
    size = naturals.shifted(naturals.parse(arena.joined(whole, fraction)), max(-places, 0))
    return numbers.made(size, sign == _MINUS, (max(places, 0) + 1) * is_decimal)


def _parse_exponent(text: Text) -> int:
    """Too large if it is none."""
    sign, exponent = load8(text.start + 1), 0
    start = text.start + 1 + (sign in (_PLUS, _MINUS))
    if load8(text.start) | 32 != ord("e") or start >= end_of(text):
        return NO_NUMBER
    for position in range(start, end_of(text)):
        digit = load8(position) - _ZERO
        if not below(digit, 10) or exponent > MAX_EXPONENT:
            return NO_NUMBER
        exponent = exponent * 10 + digit
    return -exponent if sign == _MINUS else exponent


@inline
def to_number(text: Text) -> Number:
    number = parse(text)
    if number.scale == NO_NUMBER:
        refuse_number(text)
    return number


@inline
def is_blank(text: Text) -> bool:
    return not text.size or (not below(load8(text.start) - 33, 95) and not utf8.trim(text).size)


@inline
def addend(text: Text) -> Number:
    return ZERO if is_blank(text) else to_number(text)


@inline
def number_text(number: Number) -> Text:
    return _any_text(number) if number.scale else digits.integer_text(number.units)


def digits_of(number: Number) -> Text:
    """Its units, without a sign."""
    if number.scale < 0:
        return naturals.text_of(numbers.magnitude(number, places_of(number)))
    return digits.integer_text(abs(number.units))


def _any_text(number: Number) -> Text:
    if 1 < number.scale <= digits.MAX_POWER:
        return digits.decimal_text(number.units, number.scale - 1)
    units, places = digits_of(number), places_of(number)
    whole = units.size - places
    start = position = arena.allocate(units.size + places + 3)
    store8(position, _MINUS)
    position += number.units < 0
    if whole > 0:
        copy(position, part(units, 0, whole))
        position += whole
    else:
        store8(position, _ZERO)
        position += 1
    if places:
        store8(position, _POINT)
        if whole < 0:
            fill(position + 1, _ZERO, -whole)
        copy(position + 1 + max(-whole, 0), part(units, max(whole, 0), units.size))
        position += 1 + places
    return between(start, position)


def for_host(number: Number) -> Text:
    """A decimal without places keeps a point, so that it is read back as one."""
    text = number_text(number)
    return arena.joined(text, literal(b".")) if numbers.scale_of(number) == 1 else text


@inline
def to_index(number: Number) -> int:
    return _whole_index(number) if number.scale else number.units


def _whole_index(number: Number) -> int:
    whole = numbers.truncated(number)
    if whole.scale or numbers.difference(whole, number):
        refuse_index(number_text(number))
    return whole.units


@inline
def accepts(accepted: int, difference: int) -> bool:
    outcome = LESS * (difference < 0) | EQUAL * (difference == 0) | GREATER * (difference > 0)
    return accepted & outcome != 0


def _number_minus_text(number: Number, text: Text) -> int:
    other = parse(text)
    if other.scale == NO_NUMBER:
        return memory.difference(number_text(number), text)
    return numbers.difference(number, other)


@inline
def number_vs_text(accepted: int, number: Number, text: Text) -> bool:
    return accepts(accepted, _number_minus_text(number, text))


@inline
def text_vs_number(accepted: int, text: Text, number: Number) -> bool:
    return accepts(accepted, -_number_minus_text(number, text))


def field_vs_field(accepted: int, left: Text, right: Text) -> bool:
    first, second = parse(left), parse(right)
    if first.scale == NO_NUMBER or second.scale == NO_NUMBER:
        return accepts(accepted, memory.difference(left, right))
    return accepts(accepted, numbers.difference(first, second))
