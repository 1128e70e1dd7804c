"""Values as `write` sets them out in Irie and ISO Pascal."""

from scriptlangs.core.native.runtime import memory
from scriptlangs.core.native.runtime.memory import Text, literal
from scriptlangs.core.native.subset import inline
from scriptlangs.pascal.backends.native.runtime import expansions, texts
from scriptlangs.pascal.backends.native.runtime.asking import python
from scriptlangs.pascal.model.builtins import REAL_WIDTH

_EXPONENT_DIGITS = 2


@inline
def text(value: Text, width: int) -> Text:
    return texts.padded(texts.cut(value, width), width) if width else value


def boolean(value: bool, width: int) -> Text:
    return text(literal(b"true") if value else literal(b"false"), width)


def floating(value: float, width: int) -> Text:
    count = max(width - _EXPONENT_DIGITS - 4, 2)
    if count > expansions.MAX_DIGITS or not expansions.is_finite(value):
        return python.text(value, width)
    mantissa, power = expansions.binary_parts(value)
    digits = expansions.significant(mantissa, power, count)
    digits = expansions.shortened(digits, count, expansions.reaches_half(digits, count))
    sign = texts.character(45 if value < 0 else 32)
    return expansions.as_floating(digits, sign, count, _EXPONENT_DIGITS)


def stored(value: float, width: int) -> Text:
    if width >= REAL_WIDTH or not expansions.is_finite(value):
        return floating(value, width)
    return memory.after(floating(value, REAL_WIDTH), value >= 0)


def fixed(value: float, width: int, places: int) -> Text:
    digits = expansions.plainly_rounded(value, places, 1e13)
    if digits.size < 0:
        if places > expansions.MAX_DIGITS or not expansions.is_finite(value):
            return python.text(value, width, places)
        mantissa, power = expansions.binary_parts(value)
        digits = expansions.expanded(mantissa, power, places + 1)
        count = digits.exponent + 1 + places
        digits = expansions.shortened(digits, count, expansions.reaches_half(digits, count))
    return expansions.as_fixed(digits, value < 0 and digits.size > 0, width, places)
