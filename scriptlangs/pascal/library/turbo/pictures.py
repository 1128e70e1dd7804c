"""`formatfloat`, which writes a real after a picture such as `#,##0.00`."""

import re
from collections.abc import Callable
from math import isfinite

from scriptlangs.pascal.library.turbo import real_formats
from scriptlangs.pascal.library.turbo.real_formats import EXTENDED, GENERAL
from scriptlangs.pascal.library.turbo.reals import WIDENED
from scriptlangs.pascal.library.turbo.settings import setting
from scriptlangs.pascal.runtime.machine import Machine

_TOKEN = re.compile(rb""""[^"]*"?|'[^']*'?|[Ee][+-]0*|.""", re.DOTALL)
_PLACES = b"0", b"#"
_MOST_DIGITS = 17


def _sections(picture: bytes) -> list[list[bytes]]:
    sections: list[list[bytes]] = [[]]
    for token in _TOKEN.findall(picture):
        if token == b";":
            sections.append([])
        else:
            sections[-1].append(token)
    return sections


def _is_exponent(token: bytes) -> bool:
    return token[:2].upper() in (b"E+", b"E-")


def _exponent(token: bytes, power: int) -> bytes:
    sign = b"-" if power < 0 else token[1:2].strip(b"-")
    return b"%s%s%0*d" % (token[:1], sign, min(len(token) - 2, 4), abs(power))


def _places(tokens: list[bytes]) -> bytes:
    return b"".join(each for each in tokens if each in _PLACES)


def _whole_cells(digits: bytes, count: int, separator: bytes) -> list[bytes]:
    """What each of `count` places shows. The first takes the digits that have no place."""
    cells = [
        digits[index : index + 1] + (separator if left and not left % 3 else b"")
        for index, left in enumerate(range(len(digits) - 1, -1, -1))
    ]
    spare = len(cells) - count
    return (
        [b""] * -spare + cells
        if spare <= 0
        else [b"".join(cells[: spare + 1]), *cells[spare + 1 :]]
    )


def _fill(machine: Machine, tokens: list[bytes], value: float, size: int) -> bytes:
    point = tokens.index(b".") if b"." in tokens else len(tokens)
    before, after = _places(tokens[:point]), _places(tokens[point:])
    digits, power = real_formats.significant(value, size, _MOST_DIGITS)
    if any(map(_is_exponent, tokens)):
        count = len(before + after)
        digits = _rounded(digits, count)
        whole, fraction = digits[: len(before)], digits[len(before) : count]
        power += len(digits) - count + 1 - len(before) if value else 0
    else:
        digits = _rounded(digits, power + 1 + len(after)).rjust(len(after), b"0")
        whole, fraction = digits[: len(digits) - len(after)], digits[len(digits) - len(after) :]
        whole = whole.lstrip(b"0").rjust(len(before.lstrip(b"#")), b"0")
    if not value or (whole + fraction).strip(b"0"):  # a value that rounds to 0 keeps every place
        fraction = fraction.rstrip(b"0").ljust(len(after.rstrip(b"#")), b"0")
    separator = setting(machine, "thousandseparator").strip(b"\0") if b"," in tokens else b""
    cells = _whole_cells(whole, len(before), separator)
    mark = setting(machine, "decimalseparator") if fraction else b""
    if not before + after:
        mark, cells = b"", []
    elif not before:
        mark, cells = b"".join(cells) + mark, []
    cells += [fraction[index : index + 1] for index in range(len(after))]
    parts, unused = [], iter(cells)
    for index, token in enumerate(tokens):
        if token in _PLACES:
            parts.append(next(unused))
        elif index == point:
            parts.append(mark)
        elif _is_exponent(token):
            parts.append(_exponent(token, power))
        elif token not in (b".", b","):
            parts.append(token.strip(token[:1]) if token[:1] in b"'\"" else token)
    return b"".join(parts)


def _rounded(digits: bytes, count: int) -> bytes:
    """The first `count`, or one more if that carries. A half goes up."""
    if count < 0:
        return b""
    if count >= len(digits):
        return digits.ljust(count, b"0")
    return b"%0*d" % (count, (int(digits[: count + 1]) + 5) // 10)


def _writer(size: int) -> Callable[[Machine, bytes, float], bytes]:
    def write(machine: Machine, picture: bytes, value: float) -> bytes:
        sections = _sections(picture)
        wanted = 1 if value < 0 else 0 if value else 2
        chosen = wanted if wanted < len(sections) else 0
        tokens = sections[chosen]
        is_too_long = abs(value) >= 10**_MOST_DIGITS and not any(map(_is_exponent, tokens))
        if not tokens or is_too_long or not isfinite(value):
            return real_formats.written(machine, value, size, GENERAL, 15, 0)
        return b"-" * (value < 0 and not chosen) + _fill(machine, tokens, value, size)

    return write


of_double, of_extended = _writer(WIDENED), _writer(EXTENDED)
