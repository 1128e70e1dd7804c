"""Integers and booleans as text, and numbers from text."""

from typing import NoReturn

from scriptlangs.core.integers import UINT32_MAX
from scriptlangs.core.native.runtime.memory import Text, literal
from scriptlangs.core.native.subset import below, inline, load8, store_float, unsigned_quotient
from scriptlangs.pascal.backends.native.runtime import (
    cells,
    editing,
    exceptions,
    numerals,
    scratch,
    settings,
    texts,
)
from scriptlangs.pascal.backends.native.runtime.asking import python
from scriptlangs.pascal.backends.native.runtime.cells import Cell
from scriptlangs.pascal.backends.native.runtime.editing import byte_at
from scriptlangs.pascal.backends.native.runtime.library.turbo import strings
from scriptlangs.pascal.backends.native.runtime.turbo_digits import SINGLE

_LONGEST = 255
_LOWEST = -(1 << 63)
_SPACE, _MINUS, _ZERO, _PERCENT, _AMPERSAND, _UNDERSCORE = b" -0%&_"
_NO_CODE = Cell(0, 0)
# With this as the default, Python decides: it knows whether one was given.
_NO_REAL = float("nan")


def _prefix(text: Text, offset: int) -> tuple[int, int]:
    """The base that is named there, and the offset after its name."""
    char = byte_at(text, offset)
    if char == _ZERO and byte_at(text, offset + 1) in b"xX":
        return 16, offset + 2
    base = 16 if char in b"$xX" else 2 if char == _PERCENT else 8 if char == _AMPERSAND else 10
    return base, offset + (base != 10)


@inline
def _continues_word(char: int) -> bool:
    return numerals.is_digit(char) or editing.is_letter(char) or char == _UNDERSCORE


def _parse_integer(text: Text, is_signed: bool) -> tuple[int, int]:
    if text.size > _LONGEST:
        return 0, _LONGEST + 1
    number, is_plain = numerals.scan_natural(text)
    if is_plain:
        return number, 0
    first = editing.after_blanks(text)
    is_negative = byte_at(text, first) == _MINUS
    base, first = _prefix(text, first + (byte_at(text, first) in b"+-"))
    while byte_at(text, first) == _ZERO and _continues_word(byte_at(text, first + 1)):
        first += 1
    if not byte_at(text, first) or (is_negative and not is_signed):
        return 0, first + 1
    number, most = 0, ~_LOWEST + is_negative if is_signed and base == 10 else -1
    for offset in range(first, text.size):
        digit = editing.digit_value(load8(text.start + offset))
        if digit >= base or (number >> 58 and below(unsigned_quotient(most - digit, base), number)):
            if not load8(text.start + offset):
                break
            return 0, offset + 1
        number = number * base + digit
    return -number if is_negative else number, 0


def _store_integer(text: Text, variable: Cell) -> int:
    number, fault = _parse_integer(text, variable.size < 0)
    cells.set_integer(variable, number)
    return fault


def val_integer(text: Text, variable: Cell, code: Cell = _NO_CODE) -> None:
    fault = _store_integer(text, variable)
    if code.address:
        cells.set_integer(code, fault)


@inline
def try_integer(text: Text, variable: Cell) -> bool:
    return not _store_integer(text, variable)


def _refuse_integer(text: Text) -> NoReturn:
    start = scratch.top()
    scratch.add(literal(b'"'))
    scratch.add(text)
    scratch.add(literal(b'" is an invalid integer'))
    exceptions.refuse_conversion(scratch.since(start))


@inline
def _integer(text: Text, is_signed: bool, is_short: bool) -> tuple[int, int]:
    number, fault = _parse_integer(text, is_signed)
    if is_short:
        return number << 32 >> 32 if is_signed else number & UINT32_MAX, fault
    return number, fault


@inline
def _needed(text: Text, is_signed: bool, is_short: bool) -> int:
    number, fault = _integer(text, is_signed, is_short)
    if fault:
        _refuse_integer(text)
    return number


@inline
def _or_default(text: Text, default: int, is_signed: bool, is_short: bool) -> int:
    number, fault = _integer(text, is_signed, is_short)
    return default if fault else number


def _longint(text: Text) -> int:
    return _needed(text, True, True)


def _longint_or(text: Text, default: int) -> int:
    return _or_default(text, default, True, True)


def _int64(text: Text) -> int:
    return _needed(text, True, False)


def _int64_or(text: Text, default: int) -> int:
    return _or_default(text, default, True, False)


def _dword(text: Text) -> int:
    return _needed(text, False, True)


def _dword_or(text: Text, default: int) -> int:
    return _or_default(text, default, False, True)


def _qword(text: Text) -> int:
    return _needed(text, False, False)


def _qword_or(text: Text, default: int) -> int:
    return _or_default(text, default, False, False)


to_longint, to_int64 = (_longint, _longint_or), (_int64, _int64_or)
to_dword, to_qword = (_dword, _dword_or), (_qword, _qword_or)


def _parse_real(text: Text) -> tuple[float, int]:
    """As `val`, but the position of the fault is -1 if Python must decide."""
    rest = editing.trimmed_left(text, _SPACE, _SPACE)
    value, is_found = numerals.scan_real(rest)
    if is_found:
        return value, 0
    offset = int(byte_at(rest, 0) in b"+-")
    while numerals.is_digit(byte_at(rest, offset)):
        offset += 1
    if (offset == rest.size and offset) or byte_at(rest, offset) in b".eEiInN":
        return 0.0, -1
    return 0.0, text.size - rest.size + offset + 1


def val_real(text: Text, variable: Cell, code: Cell = _NO_CODE) -> None:
    value, fault = _parse_real(text)
    if fault < 0 or abs(variable.size) == SINGLE:
        python.do(text, variable, code)
        return
    store_float(variable.address, value)
    if code.address:
        cells.set_integer(code, fault)


def _real(text: Text) -> tuple[float, int]:
    if not settings.are_usual():
        return 0.0, -1
    return _parse_real(strings.trim(text))


def to_real(text: Text, default: float = _NO_REAL) -> float:
    value, fault = _real(text)
    if fault < 0 or (fault and default != default):
        return python.real(text, default)
    return default if fault else value


def try_real(text: Text, variable: Cell) -> bool:
    value, fault = _real(text)
    if fault < 0 or abs(variable.size) == SINGLE:
        return python.truth(text, variable)
    store_float(variable.address, value)
    return not fault


@inline
def of_integer(number: int) -> Text:
    return texts.decimal(number, 0, True)


@inline
def of_qword(number: int) -> Text:
    return texts.decimal(number, 0, False)


@inline
def of_boolean(truth: bool, in_words: bool = False) -> Text:
    if in_words:
        return literal(b"True") if truth else literal(b"False")
    return literal(b"-1") if truth else literal(b"0")


@inline
def ordinal(truth: bool) -> int:
    return truth
