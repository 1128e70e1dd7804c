"""Integers and booleans as text, and numbers from text."""

import re
from collections.abc import Callable

from scriptlangs.pascal.library.turbo import strings
from scriptlangs.pascal.library.turbo.bits import signed, unsigned
from scriptlangs.pascal.library.turbo.reals import parse_real
from scriptlangs.pascal.library.turbo.settings import setting
from scriptlangs.pascal.model import types
from scriptlangs.pascal.runtime.exceptions import Raised
from scriptlangs.pascal.runtime.machine import Machine
from scriptlangs.pascal.runtime.values import Cell

_LONGEST = 255
_PREFIX = re.compile(rb"[ \t]*([+-]?)(\$|0?x|%|&|)(?:0+(?=\w))?", re.IGNORECASE)
_BASES = {b"": 10, b"%": 2, b"&": 8}
_DIGITS = {char: int(chr(char), 16) for char in b"0123456789abcdefABCDEF"}


def unconvertible(message: bytes) -> Raised:
    return Raised("EConvertError", message)


def parse_integer(text: bytes, is_signed: bool) -> tuple[int, int]:
    """As `val`: a value of 64 bits and 0, or else 0 and the position of the first fault."""
    if len(text) > _LONGEST:
        return 0, _LONGEST + 1
    found = _PREFIX.match(text)
    assert found  # every part is optional
    is_negative, base = found[1] == b"-", _BASES.get(found[2], 16)
    digits = text[found.end() :].partition(b"\0")[0]
    if not digits or (is_negative and not is_signed):
        return 0, found.end() + 1
    limit = 2**63 + is_negative if is_signed and base == 10 else 2**64
    number = 0
    for place, char in enumerate(digits, found.end() + 1):
        digit = _DIGITS.get(char, base)
        number = number * base + digit
        if digit >= base or number >= limit:
            return 0, place
    return -number if is_negative else number, 0


def _store_integer(text: bytes, variable: Cell) -> int:
    assert isinstance(variable.type, types.Ordinal)
    variable.value, fault = parse_integer(text, variable.type.low < 0)
    return fault


def val_integer(text: bytes, variable: Cell, code: Cell | None = None) -> None:
    fault = _store_integer(text, variable)
    if code:
        code.value = fault


def val_real(text: bytes, variable: Cell, code: Cell | None = None) -> None:
    variable.value, fault = parse_real(text)
    if code:
        code.value = fault


def try_integer(text: bytes, variable: Cell) -> bool:
    return not _store_integer(text, variable)


def _integer_reader(fit: Callable[[int, int], int], width: int) -> Callable[..., int]:
    def read(text: bytes, default: int | None = None) -> int:
        number, fault = parse_integer(text, fit is signed)
        if not fault:
            return fit(number, width)
        if default is None:
            raise unconvertible(b'"%s" is an invalid integer' % text)
        return default

    return read


to_longint, to_int64 = _integer_reader(signed, 32), _integer_reader(signed, 64)
to_dword, to_qword = _integer_reader(unsigned, 32), _integer_reader(unsigned, 64)


def _real(machine: Machine, text: bytes) -> float | None:
    point, thousands = setting(machine, "decimalseparator"), setting(machine, "thousandseparator")
    if (thousands != point and thousands in text) or (point != b"." and b"." in text):
        return None
    number, fault = parse_real(strings.trim(text).replace(point, b".", 1))
    return None if fault else number


def to_real(machine: Machine, text: bytes, default: float | None = None) -> float:
    if (number := _real(machine, text)) is not None:
        return number
    if default is None:
        raise unconvertible(b'"%s" is an invalid float' % text)
    return default


def try_real(machine: Machine, text: bytes, variable: Cell) -> bool:
    number = _real(machine, text)
    variable.value = 0.0 if number is None else number
    return number is not None


def _boolean(text: bytes) -> bool | None:
    number, fault = parse_real(strings.trim(text))
    return {b"true": True, b"false": False}.get(text.lower()) if fault else number != 0


def to_boolean(text: bytes, default: bool | None = None) -> bool:
    if (truth := _boolean(text)) is not None:
        return truth
    if default is None:
        raise unconvertible(b'"%s" is not a valid boolean.' % text)
    return default


def try_boolean(text: bytes, variable: Cell) -> bool:
    if (truth := _boolean(text)) is not None:
        variable.value = truth
    return truth is not None


def of_integer(number: int) -> bytes:
    return b"%d" % number


of_qword = of_integer  # the native engine must tell them apart


def of_boolean(truth: bool, in_words: bool = False) -> bytes:
    return ((b"False", b"True") if in_words else (b"0", b"-1"))[truth]


def ordinal(truth: bool) -> int:
    return int(truth)
