"""Database fields: values that take the type their use calls for.

A variant is None for SQL's NULL, or a bool, an int, a float, bytes, or a finite
`Decimal` for a DECIMAL that has a fraction.
"""

import operator
from collections.abc import Callable
from decimal import ROUND_HALF_UP, Context, Decimal, localcontext

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.pascal.library.strings import val_integer, val_real
from scriptlangs.pascal.model import types
from scriptlangs.pascal.model.builtins import BOOLEAN_WIDTH, INTEGER_WIDTH, REAL_WIDTH
from scriptlangs.pascal.runtime import formatting
from scriptlangs.pascal.runtime.failures import shown

Variant = bool | int | float | Decimal | bytes | None

_OPERATIONS: dict[str, Callable[..., Variant]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv,
    "=": operator.eq, "<>": operator.ne, "<": operator.lt, "<=": operator.le, ">": operator.gt,
    ">=": operator.ge,
}  # fmt: skip
_EXACT = Context(prec=1000, rounding=ROUND_HALF_UP, traps=[])
_WIDEST = types.Ordinal("", -(2**63), 2**64 - 1)
_TRUTHS = {b"true": True, b"t": True, b"y": True, b"false": False, b"f": False, b"n": False}


def null() -> Variant:
    return None


def is_null(value: Variant) -> bool:
    return value is None


def as_text(value: Variant) -> bytes:
    if isinstance(value, bool):
        return b"true" if value else b"false"
    if isinstance(value, Decimal):
        return f"{value:f}".encode()
    return value if isinstance(value, bytes) else b"" if value is None else repr(value).encode()


def as_number(value: Variant) -> int | float | Decimal:
    if value is None:
        raise RunError("the field is NULL, so it is not a number", "test it with isnull first")
    if not isinstance(value, bytes):
        return value
    whole, fault = val_integer(value.strip(), _WIDEST)
    if not fault:
        return whole
    number, fault = val_real(value.strip())
    if fault:
        raise RunError(f"the field holds {shown(value)}, which is not a number")
    return number


def as_real(value: Variant) -> float:
    return float(as_number(value))


def as_integer(value: Variant) -> int:
    number = as_number(value)
    if number != int(number) if isinstance(number, Decimal) else number % 1:
        raise RunError(f"the field holds {number}, which is not an integer", "use round or trunc")
    return int(number)


def as_character(value: Variant) -> int:
    text = as_text(value)
    if len(text) != 1:
        raise RunError(f"the field holds {shown(text)}, which is not one character")
    return text[0]


def as_boolean(value: Variant) -> bool:
    truth = _TRUTHS.get(value.lower()) if isinstance(value, bytes) else None
    return as_number(value) != 0 if truth is None else truth


def operate(left: Variant, symbol: str, right: Variant) -> Variant:
    """As in SQL, arithmetic on NULL gives NULL; NULL is unequal to everything."""
    is_arithmetic = symbol in "+-*/"
    if left is None or right is None:
        return None if is_arithmetic else symbol == "<>"
    if isinstance(left, bool) or isinstance(right, bool):
        return _OPERATIONS[symbol](as_boolean(left), as_boolean(right))
    if (
        isinstance(left, bytes)
        and isinstance(right, bytes)
        and (symbol == "+" or not is_arithmetic)
    ):
        return _OPERATIONS[symbol](left, right)
    numbers = as_number(left), as_number(right)
    if not any(isinstance(each, Decimal) for each in numbers):
        return _OPERATIONS[symbol](*numbers)
    if symbol == "/" or any(isinstance(each, float) for each in numbers):
        return _OPERATIONS[symbol](*map(float, numbers))
    with localcontext(_EXACT):
        return _OPERATIONS[symbol](*numbers)


def magnitude(value: Variant) -> Variant:
    if value is None:
        return None
    number = as_number(value)
    return number.copy_abs() if isinstance(number, Decimal) else abs(number)


def square(value: Variant) -> Variant:
    return operate(value, "*", value)


def formatted(value: Variant, width: int = 0, digits: int | None = None) -> bytes:
    """A field as `write` sets out a value of its type."""
    if digits is not None and isinstance(value, Decimal | int):
        with localcontext(_EXACT):
            return f"{Decimal(value):z.{digits}f}".encode().rjust(width)
    if digits is not None and value is not None:
        return formatting.fixed(as_real(value), width, digits)
    if isinstance(value, bool):
        return formatting.boolean(value, width or BOOLEAN_WIDTH)
    if isinstance(value, int):
        return b"%*d" % (width or INTEGER_WIDTH, value)
    if isinstance(value, float | Decimal):
        return formatting.floating(float(value), width or REAL_WIDTH)
    return formatting.text(value or b"", width)
