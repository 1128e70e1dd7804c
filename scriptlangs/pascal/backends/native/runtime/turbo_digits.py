"""The digits that `library.turbo.reals` gives a finite real, and the forms of `sysutils`."""

from scriptlangs.core.native.runtime.memory import EMPTY, Text, literal
from scriptlangs.core.native.subset import float_bits, inline, load8
from scriptlangs.pascal.backends.native.runtime import expansions, numerals, settings
from scriptlangs.pascal.backends.native.runtime.expansions import UNKNOWN, Digits, digit_at

SINGLE, DOUBLE, EXTENDED, WIDENED = 4, 8, 10, 16
GENERAL, EXPONENT, FIXED = range(3)
NO_TEXT = Text(0, -1)
# Up to these, the fixed form is never too long for a short string.
_MAX_PLACES, _MAX_FIXED = 150, 1e100
_ZERO, _FOUR, _EIGHT, _NINE = b"0489"


@inline
def most_digits(size: int) -> int:
    return 10 if size == SINGLE else 17 if size == DOUBLE else 21


def _nearest(digits: Digits, count: int) -> Digits:
    """A half goes to the even digit. Zeros stay at the end as `reals._trimmed` says."""
    if expansions.is_nothing(digits, count):
        whole = max(digits.exponent + 1, 0)
        return expansions.without_zeros(expansions.shortened(digits, count, False), whole)
    stays = expansions.is_half(digits, count) and not digit_at(digits, count - 1) & 1
    return expansions.shortened(digits, count, expansions.reaches_half(digits, count) and not stays)


def _first_digits(value: float, size: int) -> Digits:
    mantissa, power = expansions.binary_parts(value)
    if size == EXTENDED and mantissa & 0xFFFF:
        return _extended_digits(abs(value), expansions.significant(mantissa, power, 17))
    count = most_digits(size)
    digits = expansions.significant(mantissa, power, count)
    if size < EXTENDED and abs(value) < 4 and expansions.is_half(digits, count):
        return UNKNOWN
    return _nearest(digits, count)


def _extended_digits(value: float, digits: Digits) -> Digits:
    """The shortest that give the value back. Fifteen or fewer are taken as what was meant."""
    whole = 0
    for count in range(1, 18):
        whole = whole * 10 + load8(digits.start + count - 1) - _ZERO
        if count < 15:
            continue
        goes_up, power = expansions.reaches_half(digits, count), digits.exponent + 1 - count
        again, is_found = numerals.real_of(whole + goes_up, power)
        if not is_found or (again == value and expansions.is_half(digits, count)):
            break
        if again == value and count > 15:
            return expansions.shortened(digits, count, goes_up)
        if again == value:
            return _held_in_64_bits(numerals.binary_of(whole + goes_up, power))
    return UNKNOWN


def _held_in_64_bits(meant: numerals.Binary) -> Digits:
    if not meant.top:
        return UNKNOWN
    goes_up = meant.rest < 0 and (meant.rest << 1 | meant.top & 1) != 0
    count = most_digits(EXTENDED)
    return _nearest(expansions.significant(meant.top + goes_up, meant.exponent, count), count)


def _is_nearly_half(digits: Digits, count: int) -> bool:
    if digits.size - count < 4 or digit_at(digits, count) != _FOUR:
        return False
    for index in range(count + 1, digits.size - 2):
        if digit_at(digits, index) != _NINE:
            return False
    return digit_at(digits, digits.size - 2) >= _EIGHT


def _rounded(digits: Digits, count: int) -> Digits:
    if count >= digits.size or digits.size < 0:
        return digits
    goes_up = expansions.reaches_half(digits, count) or _is_nearly_half(digits, count)
    return expansions.shortened(digits, count, goes_up)


def significant(value: float, size: int, count: int) -> Digits:
    return _rounded(_first_digits(value, size), count) if expansions.is_finite(value) else UNKNOWN


def to_places(value: float, size: int, places: int) -> Digits:
    if places > _MAX_PLACES or not abs(value) < _MAX_FIXED:
        return UNKNOWN
    digits = expansions.plainly_rounded(value, places, 1e7 if size == SINGLE else 1e13)
    if digits.size >= 0:
        return digits
    if places < 7 and size > SINGLE and abs(value) < 1e9:
        mantissa, power = expansions.binary_parts(value)
        digits = expansions.expanded(mantissa, power, places + 3)
        count = digits.exponent + 1 + places
        hundredths = 10 * digit_at(digits, count) + digit_at(digits, count + 1) - 11 * _ZERO
        hundredths += expansions.reaches_half(digits, count + 2)
        if not 49 <= hundredths <= 50:
            return expansions.shortened(digits, count, hundredths > 50)
    digits = _first_digits(value, size)
    return _rounded(digits, digits.exponent + 1 + places)


@inline
def has_sign(value: float) -> bool:
    return float_bits(value) < 0


def written(value: float, size: int, form: int, precision: int, places: int) -> Text:
    """As `real_formats.written`, or `NO_TEXT`. It is all that `scratch` gets."""
    if not settings.are_usual():
        return NO_TEXT
    if form == FIXED and places >= -1:
        places = 2 if places == -1 else min(places, 18)
        digits = to_places(value, size, places)
        if digits.size < 0:
            return NO_TEXT
        return expansions.as_fixed(digits, value < 0 and digits.size > 0, 0, places)
    most = min(most_digits(size), 17)
    precision = most if precision == -1 else min(max(precision, 2), most)
    digits = significant(value, size, precision) if form in (GENERAL, EXPONENT) else UNKNOWN
    if digits.size < 0:
        return NO_TEXT
    sign = literal(b"-") if value < 0 else EMPTY
    if form == EXPONENT and (digits.exponent or places > 0):
        return expansions.as_floating(digits, sign, precision, min(max(places, 1), 4))
    if form == EXPONENT:
        return expansions.as_fixed(digits, value < 0, 0, precision - 1)
    digits = expansions.without_zeros(digits, 0)
    if -6 < digits.exponent < precision:
        return expansions.as_fixed(digits, value < 0, 0, max(digits.size - 1 - digits.exponent, 0))
    return expansions.as_floating(digits, sign, digits.size, 0)
