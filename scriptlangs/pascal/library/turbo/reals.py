"""Reals as Free Pascal writes and reads them. A `size` of 4, 8 or 10 says which type it is."""

import re
from math import copysign, frexp, isfinite, ulp

# As a size: a single or a double that was passed as an extended, which shows more of its digits.
WIDENED = 16
# For each size: how many digits a value has at most, and how many its exponent has.
_FORMS = {4: (10, 2), 8: (17, 3), 10: (21, 4), WIDENED: (21, 4)}
_LONGEST = 255
_MOST_PLACES = 216
_NO_WIDTH = -32767
# Dropped digits that count as a half: 2.675 is 2.6749999999999998, and is written as 2.68.
_NEARLY_HALF = re.compile(rb"49+[89].")
_NUMBER = re.compile(rb" *([+-]?)(?:(inf|nan)\Z|([0-9]*)(\.[0-9]*)?(e[+-]?[0-9]*)?)", re.IGNORECASE)


def _first_digits(value: float, size: int) -> tuple[bytes, int]:
    """The digits of a finite value, and the power of ten for which the first stands.

    The only zeros at the end are those that count in `_NEARLY_HALF`, so zero has no digits.
    """
    if not value:
        return b"", 0
    count = _FORMS[size][0]
    if size == 10 and value % (ulp(value) * 2**16):  # one with so few bits is taken as exact
        return _extended_digits(value)
    mantissa, _, power = (b"%.*e" % (count - 1, value)).partition(b"e")
    digits, exponent = mantissa.replace(b".", b""), int(power)
    if exponent <= 0 and size < 10:
        digits = _settle_tie(value, size, count - 1 - exponent) or digits
    if digits.endswith(b"0"):
        digits = _trimmed(digits, exponent, *value.as_integer_ratio())
    return digits, exponent


def _scaled(above: int, below: int, base: int, power: int) -> tuple[int, int]:
    return above * base ** max(power, 0), below * base ** max(-power, 0)


def _trimmed(digits: bytes, exponent: int, above: int, below: int) -> bytes:
    """Zeros stay where the digits fall short of the value, or are the whole part of it."""
    above, below = _scaled(above, below, 10, len(digits) - 1 - exponent)
    excess = int(digits) * below - above
    if excess < 0:
        return digits
    return digits.rstrip(b"0").ljust(0 if excess else min(exponent + 1, len(digits)), b"0")


def _extended_digits(value: float) -> tuple[bytes, int]:
    """An extended is held as a double, whose shortest digits tell best what was meant."""
    mantissa, _, power = repr(value).encode().partition(b"e")
    whole, _, fraction = mantissa.partition(b".")
    digits = (whole + fraction).lstrip(b"0")
    exponent = int(power or 0) + len(digits) - len(fraction) - 1
    if len(digits := digits.rstrip(b"0")) > 15:
        return digits, exponent
    # A short decimal, such as 0.1, has the digits of the 64-bit number that is nearest to it.
    shift, places = 64 - frexp(value)[1], _FORMS[10][0] - 1 - exponent
    meant = _scaled(int(digits), 1, 10, exponent + 1 - len(digits))
    held = _scaled(_nearest(*_scaled(*meant, 2, shift)), 1, 2, -shift)
    if (scaled := _scaled(*held, 10, places))[0] < scaled[1] * 10 ** (places + exponent):
        exponent, scaled = exponent - 1, _scaled(*scaled, 10, 1)
    digits = b"%d" % _nearest(*scaled)
    exponent += len(digits) - _FORMS[10][0]  # rounding may carry into a further digit
    return _trimmed(digits, exponent, *held), exponent


def _nearest(above: int, below: int) -> int:
    whole, rest = divmod(above, below)
    return whole + (2 * rest + whole % 2 > below)


def _settle_tie(value: float, size: int, places: int) -> bytes | None:
    """The digits of a value that lies just half way, where they do not go to the even one."""
    above, below = value.as_integer_ratio()
    if below != 2 << places or value >= 4:
        return None
    down = above * 10**places // below
    if size == 4:
        return b"%d" % (down + 1) if 0.5 <= value < 2 else None
    # A small double behaves as if it were first multiplied by 1e37, to 96 bits.
    product = above * 5**37
    spare = 1 << max(above.bit_length() + (5**37).bit_length() - 96, 0)
    error = product % spare
    return b"%d" % (down + (2 * error >= spare)) if error else None


def _rounded(value: float, size: int, count: int, is_fixed: bool) -> tuple[bytes, int]:
    """No more than `count` digits, or that many after the point if `is_fixed`. A half goes up."""
    digits, exponent = _first_digits(abs(value), size)
    count += exponent + 1 if is_fixed else 0
    if count >= len(digits):
        return digits, exponent
    if count < 0:
        return b"", exponent
    if digits[count] < ord("5") and not _NEARLY_HALF.fullmatch(digits, count):
        return digits[:count], exponent
    raised = b"%d" % (int(b"0" + digits[:count]) + 1)
    return raised, exponent + len(raised) - count


def formatted(
    value: float, size: int, width: int | None = None, digits: int | None = None
) -> bytes:
    """What `write(value:width:digits)` gives."""
    if width is not None and width <= _NO_WIDTH:
        width = None
    if not isfinite(value):
        name = b"Nan" if value != value else b"+Inf" if value > 0 else b"-Inf"
        return name.rjust(sum(_FORMS[size]) + 4 if width is None else width)
    if digits is not None and digits >= 0:
        text = _fixed(value, size, digits)
        if len(text) <= _LONGEST:
            return text.rjust(width or 0)
    return _floating(value, size, width).rjust(width or 0)


def _fixed(value: float, size: int, places: int) -> bytes:
    if places < 7 and size > 4 and -1e9 < value < 1e9:
        longer = b"%.*f" % (places + 2, value)
        if longer[-2:] not in (b"50", b"49"):  # far from a half, so that all roundings agree
            return b"%.*f" % (places, value)
    places = min(places, _MOST_PLACES)
    digits, exponent = _rounded(value, size, places, is_fixed=True)
    scaled = digits.ljust(exponent + 1 + places, b"0").rjust(places + 1, b"0")
    sign = b"-" if copysign(1, value) < 0 else b""
    return sign + (scaled[:-places] + b"." + scaled[-places:] if places else scaled)


def _floating(value: float, size: int, width: int | None) -> bytes:
    most, exponent_digits = _FORMS[size]
    count = most if width is None else min(max(width - exponent_digits - 4, 2), most)
    digits, exponent = _rounded(value, size, count, is_fixed=False)
    digits = digits.ljust(count, b"0")
    sign = b"-" if copysign(1, value) < 0 else b" "
    return b"%s%s.%sE%+0*d" % (sign, digits[:1], digits[1:count], exponent_digits + 1, exponent)


def parse_real(text: bytes) -> tuple[float, int]:
    """As `val`: the value and 0, or else 0.0 and the position of the first fault, from 1."""
    found = _NUMBER.match(text)
    assert found  # every part is optional
    sign, name, whole, fraction, power = found.groups(b"")
    if name:
        return float(sign + name), 0
    if found.end() < len(text) or not (whole or fraction or power) or len(power) == 1:
        return 0.0, found.end() + 1
    return float(b"%s0%s%s%s" % (sign, whole, fraction, power.rstrip(b"eE+-"))), 0
