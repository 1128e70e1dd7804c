"""Numbers to text and back.

PikaCmd converts a decimal digit at a time in floating point, so its results are not the correctly
rounded ones that Python gives. Scripts can see the difference in the last digit, so these
functions make the same rounding errors.
"""

import math
import re

from scriptlangs.core.integers import format_integer
from scriptlangs.core.run.outcomes import RunError

DIGITS = 14
# From here on a number is printed with an exponent.
LARGE = 10**10
LOG2_OF_E = 1.442695040889  # as a script would spell it
WORD = 2**64 - 1

NUMERAL = r"([+-]?)(?:infinity|(0|[1-9][0-9]*)(?:\.([0-9]+))?(?:[eE]([+-]?[0-9]+))?)"
NUMERAL_STARTS = frozenset("+-0123456789i")

_numeral = re.compile(NUMERAL).fullmatch
_DIGIT_VALUES = tuple(float(code - ord("0")) for code in range(ord("9") + 1))
# The reach of a float on each side of the point.
_MOST_WHOLE_DIGITS, _MOST_DECIMALS = 309, 324


def parse_number(text: str) -> float | None:
    """The value of `text`, or None if it is not a number."""
    if text[:1] not in NUMERAL_STARTS:
        return None
    if len(text) < 16 and text.isdigit() and text.isascii() and text[0] != "0":
        return float(text)
    numeral = _numeral(text)
    if numeral is None:
        return None
    sign, whole, fraction, exponent = numeral.groups()
    if whole is None or len(whole) > _MOST_WHOLE_DIGITS:
        value = math.inf
    else:
        value = float(whole[:15])
        for digit in whole[15:]:
            value = value * 10 + int(digit)
    if fraction:
        value = add_decimals(value, fraction)
    if exponent and value:
        power = float(exponent)
        value *= 10.0**power if power < _MOST_WHOLE_DIGITS else math.inf
    return -value if sign == "-" else value


def add_decimals(value: float, decimals: str) -> float:
    place = 1.0
    for code in decimals[:_MOST_DECIMALS].encode():
        place *= 0.1
        value += _DIGIT_VALUES[code] * place
    return value


def format_number(value: float, digits: int = DIGITS) -> str:
    """`value` with at most `digits` significant digits. What is not a number is 0."""
    size = abs(value)
    if not size > 1e-300:
        return "0"
    if size == math.inf:
        return "+infinity" if value > 0 else "-infinity"
    if 1e-5 < size < LARGE:
        if digits >= 12 and value.is_integer():
            return str(int(value))
        mantissa, exponent = normalize(size)
        if exponent < digits:
            plain = _place_point(leading_digits(mantissa, digits), digits - 1 - exponent)
            return "-" + plain if value < 0 else plain
    exponent = math.floor(math.log10(size) + 1e-10)
    reliable = 15 - (abs(exponent) >= 8) - (abs(exponent) >= 80)
    return f"{format_number(value * 0.1**exponent, min(digits, reliable))}e{exponent:+}"


def normalize(size: float) -> tuple[float, int]:
    """A mantissa from 1 to 10, and its exponent."""
    exponent = 0
    while size >= 10.0:
        size *= 0.1
        exponent += 1
    while size < 1.0:
        size *= 10.0
        exponent -= 1
    return size, exponent


def leading_digits(mantissa: float, count: int) -> int:
    """The first `count` digits of a number from 1 to 10, rounded, as one integer."""
    digits = 0
    # Moving on to the next digit has a rounding error only the first two times.
    for _ in range(2 if count > 2 else count - 1):
        digit = int(mantissa)
        digits = (digits + digit) * 10
        mantissa = (mantissa - digit) * 10.0
        count -= 1
    scale: int = 10 ** (count - 1)
    return digits * scale + (int(mantissa * 2.0**52) * scale + 2**51 >> 52)


def _place_point(digits: int, decimals: int) -> str:
    if not decimals:
        return str(digits)
    text = str(digits).zfill(decimals + 1)
    return f"{text[:-decimals]}.{text[-decimals:]}".rstrip("0").rstrip(".")


def precision(value: float, precision: int) -> str:
    """`value` with at most `precision` significant digits (1 to 16), in E notation if need be."""
    return rounded_text(as_script_number(value), precision)


def rounded_text(value: float, digits: int) -> str:
    return format_number(value, min(max(digits, 1), 16))


def as_script_number(value: float) -> float:
    """What a script gets for a Python number: it passes through its printed form."""
    return parse_number(number_text(value)) or 0.0


def number_text(value: float) -> str:
    """The printed form of a Python number. An `int` keeps all its digits."""
    return format_integer(int(value)) if isinstance(value, int) else format_number(float(value))


def radix(value: int, radix: int, min_length: int = 1) -> str:
    """`value` in the base `radix` (2 to 16), padded with zeros to `min_length` (0 to 32).

    `value` is taken as 64 bits without a sign. Raises `ScriptError` for a base or a length out of
    range.
    """
    if not 2 <= radix <= 16:
        raise RunError(f"Radix out of range: {radix}")
    if not 0 <= min_length <= 32:
        raise RunError(f"Minimum length out of range: {min_length}")
    if value % 1:
        raise RunError(f"Invalid integer: '{number_text(value)}'")
    rest, digits = int(value) & WORD, ""
    while rest:
        rest, digit = divmod(rest, radix)
        digits = "0123456789abcdef"[digit] + digits
    return digits.zfill(min_length)
