"""Integers written in other bases than ten, and as Roman numerals."""

import re
from collections.abc import Callable

from scriptlangs.core.integers import wrap32
from scriptlangs.pascal.library.turbo import conversions, words
from scriptlangs.pascal.library.turbo.bits import unsigned
from scriptlangs.pascal.library.turbo.conversions import unconvertible
from scriptlangs.pascal.runtime.exceptions import Fault
from scriptlangs.pascal.runtime.values import Cell

_ZERO = ord("0")
_DIGITS = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"
_ROMAN = {
    b"M": 1000,
    b"CM": 900,
    b"D": 500,
    b"CD": 400,
    b"C": 100,
    b"XC": 90,
    b"L": 50,
    b"XL": 40,
    b"X": 10,
    b"IX": 9,
    b"V": 5,
    b"IV": 4,
    b"I": 1,
}
_ROMAN_NUMBER = re.compile(rb"M*(CM|CD|D?C{0,4})(XC|XL|L?X{0,4})(IX|IV|V?I{0,4})")


def _last_digits(base: str, width: int) -> Callable[[int, int], bytes]:
    def write(number: int, count: int) -> bytes:
        digits = format(unsigned(number, width), base).encode()
        return words.pad_left(digits, count, _ZERO)[-count:] if count > 0 else b""

    return write


hex32, octal32, binary32 = (_last_digits(base, 32) for base in "Xob")
hex64, octal64, binary64 = (_last_digits(base, 64) for base in "Xob")


def _all_hex_digits(width: int) -> Callable[..., bytes]:
    def write(number: int, least: int = width // 4) -> bytes:
        return words.pad_left(b"%X" % unsigned(number, max(width, 32)), least, _ZERO)

    return write


whole_hex8, whole_hex16, whole_hex32, whole_hex64 = map(_all_hex_digits, (8, 16, 32, 64))


def grouped(digits: bytes, separator: bytes = b",", size: int = 3) -> bytes:
    first = (len(digits) - 1) % size + 1
    rest = (digits[start : start + size] for start in range(first, len(digits), size))
    return separator.join((digits[:first], *rest))


def spaced_binary(number: int, count: int, group: int) -> bytes:
    digits = binary32(number, min(count, 32))
    return grouped(digits, b" ", group) if group > 0 else digits


def in_base(number: int, width: int, base: int) -> bytes:
    if not 2 <= base <= len(_DIGITS):
        raise Fault(201, f"the base must be in 2..{len(_DIGITS)}, not {base}")
    if number < 0:
        return b""
    digits = bytearray()
    while number or not digits:
        number, digit = divmod(number, base)
        digits.append(_DIGITS[digit])
    return bytes(digits[::-1]).rjust(width, b"0")


def from_base(text: bytes, base: int) -> int:
    number = 0
    for char in text.upper():
        number = wrap32(number * base + char - (_ZERO if char < ord("@") else ord("A") - 10))
    return number


def from_hex(text: bytes) -> int:
    return conversions.to_longint(text if b"$" in text else b"$" + text)


def roman(number: int) -> bytes:
    text = b""
    for letters, value in _ROMAN.items():
        count, number = divmod(max(number, 0), value)
        text += letters * count
    return text


def _roman_value(text: bytes) -> int | None:
    if not _ROMAN_NUMBER.fullmatch(text.upper()):
        return None
    return sum(_ROMAN[each] for each in re.findall(b"C[MD]|X[CL]|I[XV]|.", text.upper()))


def from_roman(text: bytes) -> int:
    if (number := _roman_value(text)) is None:
        raise unconvertible(b"%s is not a valid Roman numeral" % text)
    return number


def from_roman_or(text: bytes, default: int) -> int:
    return default if (number := _roman_value(text)) is None else number


def try_roman(text: bytes, variable: Cell) -> bool:
    variable.value = from_roman_or(text, 0)
    return _roman_value(text) is not None
