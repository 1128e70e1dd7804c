"""Values. To a script each is a string, but most numbers are kept as numbers.

- An `int` stands for its digits, and is small enough for a float to hold exactly.
- A `float` is the one nearest to a printed number of at most 14 digits, and stands for that text.
  It is not quite what PikaCmd reads from the text; `number` gives that.
"""

import math
from bisect import bisect
from functools import cache, lru_cache

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.pika_strings.text.literals import escape
from scriptlangs.pika_strings.text.numerals import (
    DIGITS,
    WORD,
    add_decimals,
    format_number,
    leading_digits,
    normalize,
    parse_number,
)

Value = str | int | float

LARGEST_INT = 2**53
# How far, relative to its size, a `float` value can lie from its `number`.
READING_ERROR = 1.2e-15

_SMALLEST_FLOAT, _LARGEST_FLOAT = 1e-9, 1e35


def text(value: Value) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, int) or 1e-4 <= abs(value) < 1e10:
        return repr(value)
    if 1e-5 < abs(value) < 1e-4:
        return f"{value:.18f}".rstrip("0")
    mantissa, exponent = f"{value:.13e}".split("e")
    return f"{mantissa.rstrip('0').rstrip('.')}e{int(exponent):+}"


def number(value: Value) -> float:
    if not isinstance(value, str):
        return float(value) if type(value) is int else read_float(value)
    result = parse_number(value)
    if result is None:
        raise RunError(f"Invalid number: {escape(value)}")
    return result


@lru_cache(maxsize=256)
def read_float(value: float) -> float:
    """`parse_number(text(value))`, without the work of checking the text."""
    _, _, factor, divisor, exponent = _DECADES[bisect(_EDGES, value)]
    if not factor:
        return parse_number(text(value)) or 0.0
    a, b, c, d, e, f, g, h, i, j, k, m, n, p = b"%d" % round(value * divisor / factor)
    A, B, C, D, E, F, G, H, I, J, K, M, N, P, power = _worths(exponent)  # noqa: E741
    size = A[a] + B[b] + C[c] + D[d] + E[e] + F[f] + G[g] + H[h] + I[i] + J[j] + K[k] + M[m]
    size = (size + N[n] + P[p]) * power[0]
    return size if value > 0.0 else -size


@cache
def _worths(exponent: int) -> list[dict[int, float]]:
    """What PikaCmd adds for each of the 14 digits, by its character code; then what the sum is
    multiplied by.
    """
    first = exponent if -5 <= exponent < 10 else 0
    worths = [
        {
            ord(digit): int(digit) * 10.0**place
            if place >= 0
            else add_decimals(0.0, digit.zfill(-place))
            for digit in "0123456789"
        }
        for place in range(first, first - DIGITS, -1)
    ]
    return [*worths, {0: 10.0 ** (exponent - first)}]


def number_or_none(value: Value) -> float | None:
    return parse_number(value) if isinstance(value, str) else number(value)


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
    if result.is_integer() and -1e10 < result < 1e10:
        return int(result)
    if clear := round_if_clear(result, 0.0):
        return clear
    _, _, factor, divisor, exponent = _DECADES[bisect(_EDGES, result)]
    if not factor:
        return _from_printed(format_number(result))
    if exponent < DIGITS and result.is_integer():
        return result
    size = abs(result)
    mantissa = normalize(size)[0] if -5 <= exponent < 10 else size * 0.1**exponent
    rounded = leading_digits(mantissa, DIGITS) * factor / divisor
    return int(rounded) if exponent < 10 and rounded.is_integer() else rounded


def _from_printed(printed: str) -> Value:
    nearest = float(printed)
    if nearest.is_integer() and "e" not in printed:
        return int(nearest)
    is_held = _SMALLEST_FLOAT < abs(nearest) < _LARGEST_FLOAT and text(nearest) == printed
    return nearest if is_held else printed


def round_if_clear(result: float, doubt: float) -> int | float | None:
    """What `result` prints as, if a relative error of `doubt` cannot change that. Never zero."""
    scale, printing_error, factor, divisor, exponent = _DECADES[bisect(_EDGES, result)]
    scaled = result * scale
    digits = scaled + 6755399441055744.0 - 6755399441055744.0  # 1.5 * 2**52 drops the fraction
    slack = 0.49 - scaled * (doubt + printing_error)
    if -slack < scaled - digits < slack:
        rounded = digits * factor / divisor
        return int(rounded) if exponent < 10 and rounded.is_integer() else rounded
    return None


def _decades() -> tuple[list[float], list[tuple[float, float, float, float, int]]]:
    """For each range of numbers: the scale that gives its 14 digits, the relative error of
    printing, the exact factor and divisor that lead back, and the exponent.

    Near a power of ten there is no short way. The scale there is NaN, which fails every test.
    """
    gap = (math.nan, 0.0, 0.0, 0.0, 0)
    edges: list[float] = []
    decades = [gap]
    for exponent in range(-9, 35):
        decimals = DIGITS - 1 - exponent
        # The scale has the bias that printing gets from 0.1 being a little too large.
        scale = 0.1**exponent * 1e13 if not -5 <= exponent <= 0 else 10.0**decimals
        error = (abs(exponent) + 2 if -5 <= exponent < 10 else 3) * 1.1e-16
        factor, divisor = 10.0 ** max(-decimals, 0), 10.0 ** max(decimals, 0)
        edges += [10.0**exponent * (1 + 1e-12), 10.0**exponent * 9.99999999]
        decades += [(scale, error, factor, divisor, exponent), gap]
    negative = [(-each[0], each[1], -each[2], each[3], each[4]) for each in decades[:0:-1]]
    return [-edge for edge in reversed(edges)] + edges, negative + decades


_EDGES, _DECADES = _decades()
