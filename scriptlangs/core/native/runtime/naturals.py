"""Whole numbers of any size, in the arena: a count, then limbs of nine digits, the lowest first."""

from scriptlangs.core.native.runtime import arena, digits
from scriptlangs.core.native.runtime.memory import Text, between, end_of
from scriptlangs.core.native.subset import (
    U32,
    Record,
    host,
    inline,
    load8,
    load32,
    load64,
    store32,
    store64,
)

_BASE = 10**9
_EXCESS = (1 << 32) - _BASE
_BOTH = 1 << 32 | 1
# From this many limbs in both operands on, the host's methods beat those learnt at school.
_HUGE = 300


class Natural(Record):
    """Its highest limb is not zero."""

    count: U32


@host
def huge_product(left: Text, right: Text) -> Text: ...


@host
def huge_quotient(dividend: Text, divisor: Text) -> Text: ...


@inline
def bytes_of(number: Natural) -> Text:
    return Text(number.address, 4 + 4 * number.count)


@inline
def _limb(number: Natural, index: int) -> int:
    return load32(number.address + 4 + 4 * index)


@inline
def _limb_or_zero(number: Natural, index: int) -> int:
    return _limb(number, index) if index < number.count else 0


@inline
def _set_limb(number: Natural, index: int, limb: int) -> None:
    store32(number.address + 4 + 4 * index, limb)


@inline
def _create(count: int) -> Natural:
    number = Natural(arena.allocate(4 + 4 * count))
    number.count = count
    return number


def _trimmed(number: Natural) -> Natural:
    while number.count and not _limb(number, number.count - 1):
        number.count -= 1
    return number


def from_word(word: int) -> Natural:
    number = _create(3)
    for index in range(3):
        _set_limb(number, index, word % _BASE)
        word //= _BASE
    return _trimmed(number)


def to_word(number: Natural) -> int:
    """Negative if it does not fit."""
    if number.count > 3 or _limb_or_zero(number, 2) > 8:
        return -1
    high = _limb_or_zero(number, 2) * _BASE + _limb_or_zero(number, 1)
    return high * _BASE + _limb_or_zero(number, 0)


def parse(text: Text) -> Natural:
    number = _create((text.size + 8) // 9)
    for index in range(number.count):
        limb, end = 0, end_of(text) - 9 * index
        for position in range(max(end - 9, text.start), end):
            limb = limb * 10 + load8(position) - 48
        _set_limb(number, index, limb)
    return _trimmed(number)


def text_of(number: Natural) -> Text:
    start = end = arena.allocate(9 * number.count + 1) + 9 * number.count + 1
    for index in range(max(number.count, 1)):
        least = 9 if index < number.count - 1 else 1
        start = digits.write_before(start, _limb_or_zero(number, index), least)
    return between(start, end)


def difference(left: Natural, right: Natural) -> int:
    """Only its sign means anything."""
    if left.count != right.count:
        return left.count - right.count
    for index in range(left.count - 1, -1, -1):
        if _limb(left, index) != _limb(right, index):
            return _limb(left, index) - _limb(right, index)
    return 0


def add(left: Natural, right: Natural, sign: int) -> Natural:
    """`left + sign * right`, which is not negative."""
    result, carry = _create(max(left.count, right.count) + 1), 0
    paired, adds = min(left.count, right.count) & -2, sign > 0
    # Two limbs at once. With the excess added, a limb carries as a binary number would; one whose
    # top bit is then set has not carried, or has borrowed, and holds the excess.
    for offset in range(4, 4 + 4 * paired, 8):
        pair = load64(left.address + offset) + sign * load64(right.address + offset)
        pair += adds * _EXCESS * _BOTH + carry
        carry = adds + (pair >> 63)
        store64(result.address + offset, pair - (pair >> 31 & _BOTH) * _EXCESS)
    for index in range(paired, result.count):
        limb = _limb_or_zero(left, index) + sign * _limb_or_zero(right, index) + carry
        carry = (limb >= _BASE) - (limb < 0)
        _set_limb(result, index, limb - carry * _BASE)
    return _trimmed(result)


def _times_limb(number: Natural, factor: int, shift: int) -> Natural:
    """With `shift` limbs of zeros below, and one limb above that may be zero."""
    result, carry = _create(number.count + shift + 1), 0
    for index in range(shift):
        _set_limb(result, index, 0)
    for index in range(number.count):
        product = _limb(number, index) * factor + carry
        carry = product // _BASE
        _set_limb(result, shift + index, product - carry * _BASE)
    _set_limb(result, result.count - 1, carry)
    return result


def shifted(number: Natural, places: int) -> Natural:
    """Times ten to the power of `places`."""
    if not places:
        return number
    return _trimmed(_times_limb(number, digits.power_of_ten(places % 9), places // 9))


def multiply(left: Natural, right: Natural) -> Natural:
    if left.count < right.count:
        left, right = right, left
    if right.count > _HUGE:
        return parse(huge_product(text_of(left), text_of(right)))
    if right.count <= 1:
        return _trimmed(_times_limb(left, _limb_or_zero(right, 0), 0))
    result = _create(left.count + right.count)
    for index in range(left.count):
        _set_limb(result, index, 0)
    for row in range(right.count):
        factor, carry = _limb(right, row), 0
        for index in range(left.count):
            product = _limb(left, index) * factor + _limb(result, row + index) + carry
            carry = product // _BASE
            _set_limb(result, row + index, product - carry * _BASE)
        _set_limb(result, row + left.count, carry)
    return _trimmed(result)


def quotient(dividend: Natural, divisor: Natural) -> Natural:
    """Long division. Both are scaled first, so that each guess is at most two too high."""
    size, steps = divisor.count, dividend.count - divisor.count + 1
    if min(size, steps) > _HUGE:
        return parse(huge_quotient(text_of(dividend), text_of(divisor)))
    scale = _BASE // (_limb(divisor, size - 1) + 1)
    rest, divisor = _times_limb(dividend, scale, 0), _times_limb(divisor, scale, 0)
    result = _create(max(steps, 0))
    for step in range(steps - 1, -1, -1):
        top = _limb(rest, step + size) * _BASE + _limb(rest, step + size - 1)
        guess = min(top // _limb(divisor, size - 1), _BASE - 1)
        excess = _add_multiple(rest, step, divisor, -guess)
        while excess < 0:
            guess -= 1
            excess += _add_multiple(rest, step, divisor, 1)
        _set_limb(result, step, guess)
    return _trimmed(result)


def _add_multiple(target: Natural, shift: int, number: Natural, factor: int) -> int:
    """In place. Gives what is carried out, which may be negative."""
    carry = 0
    for index in range(number.count):
        total = _limb(target, shift + index) + factor * _limb(number, index) + carry
        carry = (total + _BASE * _BASE) // _BASE - _BASE
        _set_limb(target, shift + index, total - carry * _BASE)
    return carry
