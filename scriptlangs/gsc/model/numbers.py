"""Numbers: an `int`, or a `Decimal` whose exponent is not positive. Neither ever rounds by itself.

Python's operators are exact on them only in the context `EXACT`.
"""

import decimal
import re
from decimal import Decimal
from typing import TypeGuard, TypeVar

from scriptlangs.core import integers
from scriptlangs.core.run.outcomes import RunError
from scriptlangs.core.syntax.diagnostics import quote

Number = int | Decimal
_Ordered = TypeVar("_Ordered", Number, str)

EXACT = decimal.Context(decimal.MAX_PREC, Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX)
MAX_EXPONENT = 1000
MAX_INDEX = 1 << 62
QUOTIENT_PLACES = 12
# The outcomes that a comparison accepts, as bits.
LESS, EQUAL, GREATER = 1, 2, 4

_DECIMAL = r"([-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+))(?:[eE]([-+]?)0*([0-9]{1,4}))?"


def is_number(value: object) -> TypeGuard[Number]:
    return isinstance(value, int) or (isinstance(value, Decimal) and value.is_finite())


def parse_number(text: str) -> Number | None:
    if (integer := integers.parse_integer(text)) is not None:
        return integer
    found = re.fullmatch(_DECIMAL, text.strip())
    if not found or int(found[3] or 0) > MAX_EXPONENT:
        return None
    return normalised(Decimal(found[0]))


def normalised(number: Number) -> Number:
    if isinstance(number, int):
        return int(number)
    return EXACT.add(number, 0)


def to_number(text: str) -> Number:
    number = parse_number(text)
    if number is None:
        raise RunError(f"{quote(text)} is not a number", advice_on_number(text))
    return number


def advice_on_number(text: str) -> str | None:
    text = text.strip()
    if not text:
        return "'add' passes over an empty text; elsewhere, test for it first"
    if re.fullmatch(r"[-+]?[0-9][0-9.,' \xa0]*", text) and "," in text:
        return (
            'a comma may mark thousands or decimals; write $replace(text, ",", "") for the one, '
            'and $replace(text, ",", ".") for the other'
        )
    if re.fullmatch(r"[-+]?[0-9.]+[eE][-+]?[0-9]+", text):
        return f"an exponent goes up to {MAX_EXPONENT}"
    if re.search("[0-9]", text):
        return 'take out what is not part of it, as in $replace(text, /[^-0-9.]/, "")'
    return None


def addend(text: str) -> Number:
    return to_number(text) if text.strip() else 0


def number_text(number: Number) -> str:
    if isinstance(number, int):
        return integers.format_integer(int(number))
    return f"{number if number else number.copy_abs():f}"


def to_index(number: Number) -> int:
    if not -MAX_INDEX < number < MAX_INDEX:
        raise RunError("this number is too large for an index or a count")
    if (index := int(number)) != number:
        hint = "#round(x, 0) gives the nearest one"
        raise RunError(f"{quote(number_text(number))} is not a whole number", hint)
    return index


def take_apart(number: Number) -> tuple[int, int]:
    """The number as units and places: 1.50 is (150, 2)."""
    if isinstance(number, int):
        return number, 0
    places = -int(number.as_tuple().exponent)
    return int(number.scaleb(places, EXACT)), places


def make_decimal(units: int, places: int) -> Decimal:
    return Decimal(units).scaleb(-places, EXACT)


def _rounded_quotient(dividend: Number, divisor: Number, places: int) -> int:
    """The units of the quotient at `places`, rounded half away from zero."""
    (top, top_places), (bottom, bottom_places) = take_apart(dividend), take_apart(divisor)
    shift = places + bottom_places - top_places
    top, bottom = top * 10 ** max(shift, 0), bottom * 10 ** max(-shift, 0)
    size: int = (2 * abs(top) + abs(bottom)) // (2 * abs(bottom))
    return size if (top < 0) == (bottom < 0) else -size


def divide(dividend: Number, divisor: Number) -> Number:
    if isinstance(dividend, int) and isinstance(divisor, int):
        return integers.divide(dividend, divisor)
    units, places = _rounded_quotient(dividend, divisor, QUOTIENT_PLACES), QUOTIENT_PLACES
    while places and not units % 10:
        units, places = units // 10, places - 1
    return make_decimal(units, places)


def divide_to(dividend: Number, divisor: Number, places: int) -> Number:
    if abs(places) > MAX_EXPONENT:
        raise RunError(f"a number can be rounded to at most {MAX_EXPONENT} places")
    units = _rounded_quotient(dividend, divisor, places)
    return make_decimal(units, places) if places > 0 else units * 10**-places


def round_to(number: Number, places: int) -> Number:
    return divide_to(number, 1, places)


def modulo(dividend: Number, divisor: Number) -> Number:
    if not divisor:
        raise ZeroDivisionError
    if isinstance(dividend, int) and isinstance(divisor, int):
        return integers.remainder(dividend, divisor)
    return EXACT.remainder(dividend, divisor)


def order(left: _Ordered, right: _Ordered) -> int:
    return LESS if left < right else GREATER if left > right else EQUAL


def number_vs_text(accepted: int, number: Number, text: str) -> bool:
    other = parse_number(text)
    found = order(number_text(number), text) if other is None else order(number, other)
    return bool(accepted & found)


def text_vs_number(accepted: int, text: str, number: Number) -> bool:
    return number_vs_text(mirrored(accepted), number, text)


def field_vs_field(accepted: int, left: str, right: str) -> bool:
    first, second = parse_number(left), parse_number(right)
    if first is None or second is None:
        return bool(accepted & order(left, right))
    return bool(accepted & order(first, second))


def mirrored(accepted: int) -> int:
    """The outcomes for the same comparison with its sides swapped."""
    return accepted & EQUAL | accepted >> 2 | (accepted & LESS) << 2
