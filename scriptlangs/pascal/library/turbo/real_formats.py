"""The five forms in which `sysutils` writes reals."""

from collections.abc import Callable
from math import isfinite

from scriptlangs.pascal.library.turbo.numerals import grouped
from scriptlangs.pascal.library.turbo.reals import WIDENED, formatted
from scriptlangs.pascal.library.turbo.settings import setting
from scriptlangs.pascal.runtime.machine import Machine

GENERAL, EXPONENT, FIXED, NUMBER, CURRENCY = range(5)
SINGLE, DOUBLE, EXTENDED = 4, 8, 10

_MOST_DIGITS = 17
_MOST_SINGLE_DIGITS = 10
_MOST_PLACES = 18
# What `write` adds to the digits of each type: a sign, a point and the exponent.
_OVERHEAD = {SINGLE: 6, DOUBLE: 7, EXTENDED: 8, WIDENED: 8}


def significant(value: float, size: int, count: int) -> tuple[bytes, int]:
    """The first digits of a finite value, and the power of ten for which the first stands."""
    mantissa, _, power = formatted(abs(value), size, count + _OVERHEAD[size]).partition(b"E")
    return mantissa.strip().replace(b".", b""), int(power)


def _general(digits: bytes, power: int, precision: int) -> tuple[bytes, bytes, bytes]:
    if not -6 < power < precision:
        return digits[:1], digits[1:].rstrip(b"0"), b"E%d" % power
    digits = b"0" * -power + digits.ljust(power + 1, b"0")
    point = max(power, 0) + 1
    return digits[:point], digits[point:].rstrip(b"0"), b""


def written(
    machine: Machine, value: float, size: int, form: int, precision: int, places: int
) -> bytes:
    """`places` counts the digits of the exponent, if the form always has one."""
    unit = setting(machine, "currencystring") if form == CURRENCY else b""
    if not isfinite(value):
        return formatted(value, DOUBLE, 0) + unit
    if form in (GENERAL, EXPONENT):
        most = _MOST_SINGLE_DIGITS if size == SINGLE else _MOST_DIGITS
        precision = most if precision == -1 else min(max(precision, 2), most)
        digits, power = significant(value, size, precision)
        if form == GENERAL:
            whole, fraction, end = _general(digits, power, precision)
        else:
            whole, fraction = digits[:1], digits[1:]
            end = b"E%+0*d" % (min(max(places, 0), 4) + 1, power) if power or places > 0 else b""
    else:
        places = 2 if places == -1 else min(places, _MOST_PLACES)
        whole, _, fraction = formatted(abs(value), size, 0, places).strip().partition(b".")
        end = unit
    sign = b"-" if value < 0 and (whole + fraction).strip(b"0") else b""
    if form in (NUMBER, CURRENCY):
        whole = grouped(whole, setting(machine, "thousandseparator").strip(b"\0"))
    return sign + whole + (fraction and setting(machine, "decimalseparator") + fraction) + end


def _writer(size: int) -> Callable[..., bytes]:
    def write(
        machine: Machine, value: float, form: int = GENERAL, precision: int = 15, places: int = 0
    ) -> bytes:
        return written(machine, float(value), size, form, precision, places)

    return write


of_single, of_double, of_extended = map(_writer, (SINGLE, DOUBLE, EXTENDED))
