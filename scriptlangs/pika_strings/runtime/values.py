"""Values. To a script each is a string, but most numbers are kept as numbers.

- An `int` stands for its digits, and is small enough for a float to hold exactly.
- A `float` is the one nearest to a printed number of at most 14 digits, and stands for that text.
  It is not quite what PikaCmd reads from the text; `number` gives that.
"""

from bisect import bisect
from functools import lru_cache

from scriptlangs.core.errors import RunError
from scriptlangs.pika_strings.literals import escape
from scriptlangs.pika_strings.numerals import DIGITS, LARGE, WORD, format_number, parse_number

Value = str | int | float

LARGEST_INT = 2**53
# How far, relative to its size, a `float` value can lie from its `number`.
READING_ERROR = 1.1e-15

_SMALLEST_FLOAT, _LARGEST_FLOAT = 1e-4, 1e35
_ROUNDER = 1.5 * 2**52  # adding and subtracting it rounds to a whole number


def text(value: Value) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, int) or -1e10 < value < 1e10:
        return repr(value)
    mantissa, exponent = f"{value:.13e}".split("e")
    return f"{mantissa.rstrip('0').rstrip('.')}e{exponent}"


def number(value: Value) -> float:
    result = number_or_none(value)
    if result is None:
        raise RunError(f"Invalid number: {escape(text(value))}")
    return result


def number_or_none(value: Value) -> float | None:
    if isinstance(value, int):
        return float(value)
    return parse_number(value) if isinstance(value, str) else _read_float(value)


@lru_cache(maxsize=512)
def _read_float(value: float) -> float | None:
    return parse_number(text(value))


def integer(value: Value) -> int:
    """Digits with an optional sign, wrapped to 64 bits."""
    if isinstance(value, int):
        return value
    spelling = text(value)
    digits = spelling[1:] if spelling.startswith(("+", "-")) else spelling
    if not (digits.isascii() and digits.isdigit()):
        raise RunError(f"Invalid integer: {escape(spelling)}")
    size = int(digits[-64:])  # earlier digits are multiples of 2**64
    return signed(-size if spelling[0] == "-" else size)


def signed(bits: int) -> int:
    return ((bits + 2**63) & WORD) - 2**63


def truth(value: Value) -> bool:
    if value == "true":
        return True
    if value == "false":
        return False
    raise RunError(f"Invalid boolean: {escape(text(value))}", "a condition is true or false")


def boolean(condition: object) -> str:
    return "true" if condition else "false"


def whole(result: int) -> Value:
    """The value for an integer that keeps all its digits."""
    return result if -LARGEST_INT < result < LARGEST_INT else str(result)


def sort_key(value: Value) -> tuple[bool, float | str]:
    """Numbers come first, by size; then all other text, by code point."""
    size = number_or_none(value)
    return (True, text(value)) if size is None else (False, size)


def quantize(result: float) -> Value:
    """The value for the result of a calculation: what it prints as."""
    if -1e10 < result < 1e10 and result.is_integer():
        return int(result)
    if quick := round_if_clear(result, 0.0):
        return quick
    printed = format_number(result)
    nearest = float(printed)
    if nearest.is_integer() and abs(nearest) < LARGE:
        return int(nearest) if "e" not in printed else printed
    is_held = _SMALLEST_FLOAT < abs(nearest) < _LARGEST_FLOAT and text(nearest) == printed
    return nearest if is_held else printed


def round_if_clear(result: float, doubt: float) -> int | float | None:
    """What `result` prints as, if all within `doubt` of it prints alike. Never zero."""
    decade = _DECADES[bisect(_EDGES, abs(result))]
    if decade is None:
        return None
    scale, printing_error, divisor, factor = decade
    scaled = result * scale
    digits = scaled + _ROUNDER - _ROUNDER
    if abs(scaled - digits) + doubt * scale + abs(scaled) * printing_error > 0.49:
        return None
    if factor:
        return digits * factor / divisor
    rounded = digits / divisor
    return int(rounded) if rounded.is_integer() else rounded


def _decades() -> tuple[list[float], list[tuple[float, float, float, float] | None]]:
    """How to get 14 digits from each range of sizes. Near a power of ten there is no short way."""
    edges: list[float] = []
    decades: list[tuple[float, float, float, float] | None] = [None]
    for exponent in range(-4, 35):
        decimals = DIGITS - 1 - exponent
        # The scale has the bias that printing gets from 0.1 being a little too large.
        scale = 0.1**exponent * 1e13 if exponent > 0 else 10.0**decimals
        roundings = 3 if exponent >= 10 else abs(exponent) + 2
        factor = 0.0 if exponent < 10 else 10.0 ** max(-decimals, 0)
        edges += [10.0**exponent * (1 + 1e-12), 10.0**exponent * 9.99999999]
        decades += [(scale, roundings * 1.1e-16, 10.0 ** max(decimals, 0), factor), None]
    return edges, decades


_EDGES, _DECADES = _decades()
