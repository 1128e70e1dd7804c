"""Reals as Free Pascal writes them."""

from scriptlangs.core.native.runtime.memory import Text
from scriptlangs.core.native.subset import Known
from scriptlangs.pascal.backends.native.runtime import expansions, texts, turbo_digits
from scriptlangs.pascal.backends.native.runtime.asking import python

_NO_WIDTH = -32767
_EXPONENT_DIGITS = {4: 2, 8: 3, 10: 4}


def formatted(value: float, size: Known[int], width: int = _NO_WIDTH, places: int = -1) -> Text:
    is_negative = turbo_digits.has_sign(value)
    if places >= 0:
        digits = turbo_digits.to_places(value, size, places)
        if digits.size >= 0:
            return expansions.as_fixed(digits, is_negative, width, places)
    else:
        count = turbo_digits.most_digits(size)
        if width > _NO_WIDTH:
            count = min(max(width - _EXPONENT_DIGITS[size] - 4, 2), count)
        digits = turbo_digits.significant(value, size, count)
        if digits.size >= 0:
            sign = texts.character(45 if is_negative else 32)
            text = expansions.as_floating(digits, sign, count, _EXPONENT_DIGITS[size])
            return texts.padded(text, width)
    return python.text(value, width, places)
