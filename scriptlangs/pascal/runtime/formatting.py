"""Values as `write` sets them out, by the standard's formulas."""

from math import isfinite

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.pascal.model.builtins import MAX_WIDTH, REAL_WIDTH
from scriptlangs.pascal.runtime.failures import Failure, trappable
from scriptlangs.pascal.runtime.machine import Machine

_EXPONENT_DIGITS = 2


@trappable(0, clears=False)
def odd_width(machine: Machine, width: int, what: str, checked: bool) -> int:
    """What to use for a width or a number of digits that is not in `1..MAX_WIDTH`."""
    if width > MAX_WIDTH:
        raise Failure("WidthTooLarge", f"{what} {width} is above the limit of {MAX_WIDTH:,}")
    if checked:
        hint = "a width of 1 writes a number without padding" if what == "the width" else None
        raise RunError(f"{what} must be at least 1, not {width:d}", hint)
    return 0


def text(value: bytes, width: int) -> bytes:
    return value[:width].rjust(width) if width else value


def boolean(value: bool, width: int) -> bytes:
    return text(b"true" if value else b"false", width)


def floating(value: float, width: int) -> bytes:
    if not isfinite(value):
        return _not_finite(value, width)
    places = max(width - _EXPONENT_DIGITS - 5, 1)
    digits = b"%.*E" % (places, abs(value))
    longer = b"%.*E" % (places + 1, abs(value))
    if longer[places + 2] == ord("5"):
        exponent = int(longer.partition(b"E")[2])
        scaled = b"%d" % _round_half_up(abs(value), places - exponent)
        exponent += len(scaled) - places - 1
        digits = b"%s.%sE%+03d" % (scaled[:1], scaled[1 : places + 1], exponent)
    return (b"-" if value < 0 else b" ") + digits


def stored(value: float, width: int) -> bytes:
    """What `str` gives: in a narrow field it gives up the blank for the sign, and no digit."""
    return floating(value, width) if width >= REAL_WIDTH else floating(value, REAL_WIDTH).lstrip()


def fixed(value: float, width: int, places: int) -> bytes:
    if not isfinite(value):
        return _not_finite(value, width)
    digits = b"%.*f" % (places, abs(value))
    if value.as_integer_ratio()[1] == 2 << places:  # exactly half way
        whole, fraction = divmod(_round_half_up(abs(value), places), 10**places)
        digits = b"%d.%0*d" % (whole, places, fraction) if places else b"%d" % whole
    return (b"-" + digits if value < 0 and digits.strip(b"0.") else digits).rjust(width)


def _round_half_up(value: float, places: int) -> int:
    """`value` times 10 to the `places`; C's formats would round a half to the even digit."""
    above, below = value.as_integer_ratio()
    above, below = above * 10 ** max(places, 0), below * 10 ** max(-places, 0)
    return int((2 * above + below) // (2 * below))


def _not_finite(value: float, width: int) -> bytes:
    return (b"Nan" if value != value else b"Inf" if value > 0 else b"-Inf").rjust(width)
