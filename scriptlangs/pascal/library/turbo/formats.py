"""`format`, which fills the `%` specifiers of a pattern."""

import re
from collections.abc import Sequence

from scriptlangs.pascal.library.turbo import real_formats, words
from scriptlangs.pascal.library.turbo.bits import signed, unsigned
from scriptlangs.pascal.library.turbo.conversions import unconvertible
from scriptlangs.pascal.library.turbo.real_formats import EXTENDED
from scriptlangs.pascal.library.turbo.reals import WIDENED
from scriptlangs.pascal.runtime.exceptions import Raised
from scriptlangs.pascal.runtime.machine import Machine
from scriptlangs.pascal.runtime.values import Cell, Value

_Items = Sequence[tuple[str, Value]]

_SPECIFIER = re.compile(rb"%(?:(\*|\d*):)?(-?)(\*|\d{0,10})(?:\.(\*|\d{0,10}))?(.?)", re.DOTALL)
_REAL_FORMS = {
    b"g": real_formats.GENERAL,
    b"e": real_formats.EXPONENT,
    b"f": real_formats.FIXED,
    b"n": real_formats.NUMBER,
    b"m": real_formats.CURRENCY,
}
_ZERO = ord("0")


class _Filling:
    def __init__(self, machine: Machine, pattern: bytes, items: _Items) -> None:
        self._machine = machine
        self._pattern = pattern
        self._items = items
        self._next = 0

    def specifier(self, found: re.Match[bytes]) -> bytes:
        index, is_left, width_text, precision_text, letter = found.groups()
        if not letter and found[0] != b"%":
            raise self._malformed()
        first = None if index is None else self._number(index[:10])
        width = self._number(width_text)
        precision = -1 if precision_text is None else self._number(precision_text)
        if first is not None:
            self._next = first
        text = self._converted(letter.lower(), precision)
        return (words.pad_right if is_left else words.pad_left)(text, abs(width))

    def _malformed(self) -> Raised:
        return unconvertible(b'Invalid format specifier : "%s"' % self._pattern)

    def _number(self, text: bytes) -> int:
        if text != b"*":
            return int(text or 0)
        if self._next < len(self._items) and self._items[self._next][0] not in ("integer", "int64"):
            raise self._malformed()
        return int(self._take("integer", "int64")[1])

    def _take(self, *kinds: str) -> tuple[str, Value]:
        if not 0 <= self._next < len(self._items) or self._items[self._next][0] not in kinds:
            raise unconvertible(b'Invalid argument index in format "%s"' % self._pattern)
        self._next += 1
        return self._items[self._next - 1]

    def _converted(self, letter: bytes, precision: int) -> bytes:
        if letter in (b"d", b"u", b"x"):
            return self._integer(letter, precision)
        if letter in _REAL_FORMS:
            kind, value = self._take("real", "extended")
            size = EXTENDED if kind == "extended" else WIDENED
            places = 3 if letter == b"e" else precision
            form = _REAL_FORMS[letter]
            return real_formats.written(self._machine, value, size, form, precision, places)
        if letter == b"s":
            kind, value = self._take("string", "char")
            text: bytes = bytes((value,)) if kind == "char" else value
            return text if precision < 0 else text[:precision]
        if letter == b"p":
            target = self._take("pointer")[1]
            return b"%016X" % (id(target) if target else 0)
        return letter if letter == b"%" else b""

    def _integer(self, letter: bytes, precision: int) -> bytes:
        kind, number = self._take("integer", "int64")
        width = 32 if kind == "integer" else 64
        if letter == b"d":
            number = signed(number, width)
            return b"-" * (number < 0) + words.pad_left(b"%d" % abs(number), precision, _ZERO)
        digits = (b"%d" if letter == b"u" else b"%X") % unsigned(number, width)
        return words.pad_left(digits, precision, _ZERO)


def filled(machine: Machine, pattern: bytes, items: _Items) -> bytes:
    return _SPECIFIER.sub(_Filling(machine, pattern, items).specifier, pattern)


def fill(machine: Machine, variable: Cell, pattern: bytes, items: _Items) -> None:
    variable.value = filled(machine, pattern, items)
