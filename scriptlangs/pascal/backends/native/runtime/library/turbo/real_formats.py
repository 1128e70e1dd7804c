"""The general, the exponent and the fixed form of `sysutils`."""

from scriptlangs.core.native.runtime.memory import Text
from scriptlangs.core.native.subset import inline
from scriptlangs.pascal.backends.native.runtime import turbo_digits
from scriptlangs.pascal.backends.native.runtime.asking import python
from scriptlangs.pascal.backends.native.runtime.turbo_digits import GENERAL


@inline
def _write(value: float, size: int, form: int, precision: int, places: int) -> Text:
    text = turbo_digits.written(value, size, form, precision, places)
    return text if text.size >= 0 else python.text(value, form, precision, places)


def of_single(value: float, form: int = GENERAL, precision: int = 15, places: int = 0) -> Text:
    return _write(value, turbo_digits.SINGLE, form, precision, places)


def of_double(value: float, form: int = GENERAL, precision: int = 15, places: int = 0) -> Text:
    return _write(value, turbo_digits.DOUBLE, form, precision, places)


def _of_real(value: float, form: int = GENERAL, precision: int = 15, places: int = 0) -> Text:
    return _write(value, turbo_digits.EXTENDED, form, precision, places)


def _of_integer(value: int, form: int = GENERAL, precision: int = 15, places: int = 0) -> Text:
    text = turbo_digits.written(float(value), turbo_digits.EXTENDED, form, precision, places)
    return text if text.size >= 0 else python.text(value, form, precision, places)


of_extended = _of_real, _of_integer
