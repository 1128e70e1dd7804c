"""Exact arithmetic, in a word for as long as the units fit one."""

from typing import NamedTuple, NoReturn

from scriptlangs.core.native.runtime import arena, heap, naturals
from scriptlangs.core.native.runtime.digits import MAX_POWER, power_of_ten
from scriptlangs.core.native.runtime.memory import WRITE_SLACK, copy, part
from scriptlangs.core.native.runtime.naturals import Natural, bytes_of
from scriptlangs.core.native.subset import below, host, inline, leading_zeros, load8
from scriptlangs.gsc.model.numbers import MAX_EXPONENT, QUOTIENT_PLACES

# Units in a word lie between this and its negative, so that a sum of two cannot wrap.
LIMIT = 1 << 62


class Number(NamedTuple):
    """`scale` is 0 for an integer, and one more than the places for a decimal.

    A *big* number has the complement of that, and as `units` the address of a `Natural`, with the
    number's sign. A variable or an entry owns a copy in the heap; any other is borrowed.
    """

    units: int
    scale: int


ZERO = Number(0, 0)
ONE = Number(1, 0)


@host
def divided_by_zero() -> NoReturn: ...


@host
def refuse_places(places: int) -> NoReturn: ...


@inline
def fits(units: int) -> bool:
    return below(units + (LIMIT - 1), 2 * (LIMIT - 1) + 1)


@inline
def _product_fits(left: int, right: int) -> bool:
    return leading_zeros(abs(left)) + leading_zeros(abs(right)) >= 66


@inline
def scale_of(number: Number) -> int:
    return number.scale ^ number.scale >> 63


@inline
def places_of(number: Number) -> int:
    return max(scale_of(number) - 1, 0)


@inline
def from_index(index: int) -> Number:
    return Number(index, 0)


def units_at(number: Number, places: int) -> int:
    """With at least as many places as it has. `LIMIT` if they do not fit."""
    shift = places - places_of(number)
    if number.scale >= 0:
        if not (shift and number.units):
            return number.units
        if shift <= MAX_POWER and _product_fits(number.units, power_of_ten(shift)):
            return number.units * power_of_ten(shift)
    return LIMIT


def magnitude(number: Number, places: int) -> Natural:
    size = abs(number.units)
    natural = Natural(size) if number.scale < 0 else naturals.from_word(size)
    return naturals.shifted(natural, places - places_of(number))


def made(size: Natural, is_negative: bool, scale: int) -> Number:
    units = naturals.to_word(size)
    if not 0 <= units < LIMIT:
        units, scale = size.address, ~scale
    return Number(-units if is_negative else units, scale)


@inline
def _moved(number: Number, address: int) -> Number:
    return Number(-address if number.units < 0 else address, number.scale)


@inline
def owned(old: Number, new: Number) -> Number:
    """What is to be stored for `new`, in a place that holds `old`."""
    return _rehomed(old, new) if old.scale | new.scale < 0 else new


def _rehomed(old: Number, new: Number) -> Number:
    if new.scale < 0:
        content = bytes_of(Natural(abs(new.units)))
        new = _moved(new, heap.allocate(content.size + WRITE_SLACK))
        copy(abs(new.units), content)
    if old.scale < 0:
        heap.free(abs(old.units), bytes_of(Natural(abs(old.units))).size + WRITE_SLACK)
    return new


@inline
def release_keeping(mark: int, number: Number) -> Number:
    if number.scale < 0:
        return _kept(mark, number)
    arena.release(mark)
    return number


def _kept(mark: int, number: Number) -> Number:
    return _moved(number, arena.release_keeping(mark, bytes_of(Natural(abs(number.units)))).start)


@inline
def copied(number: Number) -> Number:
    return _kept(arena.mark(), number) if number.scale < 0 else number


@inline
def _are_alike(left: Number, right: Number) -> bool:
    return left.scale == right.scale and right.scale >= 0


@inline
def add(left: Number, right: Number) -> Number:
    total = left.units + right.units
    if _are_alike(left, right) and fits(total):
        return Number(total, right.scale)
    return _add(left, right)


@inline
def subtract(left: Number, right: Number) -> Number:
    return add(left, Number(-right.units, right.scale))


def _add(left: Number, right: Number) -> Number:
    scale = max(scale_of(left), scale_of(right))
    places = max(scale - 1, 0)
    first, second = units_at(left, places), units_at(right, places)
    if first != LIMIT and second != LIMIT and fits(first + second):
        return Number(first + second, scale)
    larger, smaller = magnitude(left, places), magnitude(right, places)
    is_negative, sign = left.units < 0, -1 if left.units ^ right.units < 0 else 1
    if sign < 0 and naturals.difference(larger, smaller) < 0:
        larger, smaller, is_negative = smaller, larger, not is_negative
    return made(naturals.add(larger, smaller, sign), is_negative, scale)


@inline
def difference(left: Number, right: Number) -> int:
    """Only its sign means anything."""
    return left.units - right.units if _are_alike(left, right) else _difference(left, right)


def _difference(left: Number, right: Number) -> int:
    return _add(left, Number(-right.units, right.scale)).units


@inline
def multiply(left: Number, right: Number) -> Number:
    if not left.scale | right.scale and _product_fits(left.units, right.units):
        return Number(left.units * right.units, 0)
    return _multiply(left, right)


def _multiply(left: Number, right: Number) -> Number:
    scale = places_of(left) + places_of(right) + (scale_of(left) | scale_of(right) != 0)
    if left.scale | right.scale >= 0 and _product_fits(left.units, right.units):
        return Number(left.units * right.units, scale)
    size = naturals.multiply(magnitude(left, places_of(left)), magnitude(right, places_of(right)))
    return made(size, left.units ^ right.units < 0, scale)


def _quotient(dividend: Number, divisor: Number, places: int, rounds: bool) -> Number:
    """Its units at `places`, as an integer: rounded half away from zero, or truncated."""
    if not divisor.units:
        divided_by_zero()
    shift = places + places_of(divisor) - places_of(dividend)
    top_places = places_of(dividend) + max(shift, 0)
    bottom_places = places_of(divisor) + max(-shift, 0)
    top, bottom = abs(units_at(dividend, top_places)), abs(units_at(divisor, bottom_places))
    is_negative = dividend.units ^ divisor.units < 0
    if top != LIMIT and bottom != LIMIT:
        size = (top + (bottom >> 1) * rounds) // bottom
        return Number(-size if is_negative else size, 0)
    large_top, large_bottom = magnitude(dividend, top_places), magnitude(divisor, bottom_places)
    if rounds:
        large_top = naturals.add(naturals.add(large_top, large_top, 1), large_bottom, 1)
        large_bottom = naturals.add(large_bottom, large_bottom, 1)
    return made(naturals.quotient(large_top, large_bottom), is_negative, 0)


@inline
def with_scale(integer: Number, scale: int) -> Number:
    return Number(integer.units, ~scale if integer.scale < 0 else scale)


@inline
def truncated(number: Number) -> Number:
    return _quotient(number, ONE, 0, False) if scale_of(number) else number


@inline
def divide(dividend: Number, divisor: Number) -> Number:
    if not dividend.scale | divisor.scale and divisor.units:
        return Number(dividend.units // divisor.units, 0)
    return _divide(dividend, divisor)


def _divide(dividend: Number, divisor: Number) -> Number:
    if not scale_of(dividend) | scale_of(divisor):
        return _quotient(dividend, divisor, 0, False)
    units, places = _quotient(dividend, divisor, QUOTIENT_PLACES, True), QUOTIENT_PLACES
    if units.scale < 0:
        digits = naturals.text_of(magnitude(units, 0))
        while places and load8(digits.start + digits.size - 1) == ord("0"):
            digits, places = part(digits, 0, digits.size - 1), places - 1
        return made(naturals.parse(digits), units.units < 0, places + 1)
    small = units.units
    while places and not small % 10:
        small, places = small // 10, places - 1
    return Number(small, places + 1)


def divide_to(dividend: Number, divisor: Number, places: int) -> Number:
    if abs(places) > MAX_EXPONENT:
        refuse_places(places)
    units = _quotient(dividend, divisor, places, True)
    if places >= 0:
        return with_scale(units, places + (places > 0))
    return made(magnitude(units, -places), units.units < 0, 0)


@inline
def round_to(number: Number, places: int) -> Number:
    return divide_to(number, ONE, places)


@inline
def modulo(dividend: Number, divisor: Number) -> Number:
    if not dividend.scale | divisor.scale and divisor.units:
        return Number(dividend.units % divisor.units, 0)
    return _modulo(dividend, divisor)


def _modulo(dividend: Number, divisor: Number) -> Number:
    whole = _multiply(_quotient(dividend, divisor, 0, False), divisor)
    return _add(dividend, Number(-whole.units, whole.scale))


@inline
def absolute(number: Number) -> Number:
    return Number(abs(number.units), number.scale)


@inline
def minimum(left: Number, right: Number) -> Number:
    return right if difference(right, left) < 0 else left


@inline
def maximum(left: Number, right: Number) -> Number:
    return right if difference(right, left) > 0 else left
