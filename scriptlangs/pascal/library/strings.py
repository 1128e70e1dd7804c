"""Strings and characters. Only ASCII has letters, so UTF-8 text passes through unharmed."""

import re
from collections.abc import Callable

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.pascal.model.types import INTEGER, MAX_WORD, WORD, Ordinal

_WHITE_SPACE = b" \t\r\n"


def require_position(position: int) -> None:
    if position < 1:
        raise RunError(f"the position {position:d} is too small; positions start at 1")


def span(start: int, count: int | None) -> slice:
    require_position(start)
    return slice(start - 1, None if count is None else start - 1 + max(count, 0))


def copy(text: bytes, start: int, count: int | None = None) -> bytes:
    return text[span(start, count)]


def pos(needle: bytes, text: bytes, start: int = 1) -> int:
    require_position(start)
    return text.find(needle, start - 1) + 1 if needle else 0


def insert(piece: bytes, text: bytes, position: int | None = None) -> tuple[bytes]:
    before = text if position is None else text[: span(position, 0).start]
    return (before + piece + text[len(before) :],)


def delete(text: bytes, start: int, count: int | None = None) -> tuple[bytes]:
    removed = span(start, count)
    return (text[: removed.start] + (b"" if count is None else text[removed.stop :]),)


def _word_pattern(separators: bytes) -> "re.Pattern[bytes]":
    return re.compile(b"[^%s]+" % re.escape(separators) if separators else b"(?s).+")


def count_words(text: bytes, separators: bytes = _WHITE_SPACE) -> int:
    return len(_word_pattern(separators).findall(text))


def copy_word(text: bytes, number: int, separators: bytes = _WHITE_SPACE) -> bytes:
    return b"".join(_word_pattern(separators).findall(text)[span(number, 1)])


def copy_words(text: bytes, number: int, count: int) -> bytes:
    words = list(_word_pattern(_WHITE_SPACE).finditer(text))[span(number, count)]
    return text[words[0].start() : words[-1].end()] if words else b""


def trim(text: bytes) -> bytes:
    return text.strip(b" ")


def reverse(text: bytes) -> bytes:
    return text[::-1]


def lowercase(text: bytes) -> bytes:
    return text.lower()


def uppercase(text: bytes) -> bytes:
    return text.upper()


def _tabulated(test: Callable[[bytes], bool]) -> Callable[[int], bool]:
    return tuple(test(bytes([code])) for code in range(256)).__getitem__


locase = bytes(range(256)).lower().__getitem__
upcase = bytes(range(256)).upper().__getitem__
is_alpha = _tabulated(bytes.isalpha)
is_alphanumeric = _tabulated(bytes.isalnum)
is_digit = _tabulated(bytes.isdigit)
is_lower = _tabulated(bytes.islower)
is_upper = _tabulated(bytes.isupper)
is_hex_digit = _tabulated(b"0123456789abcdefABCDEF".__contains__)
is_printable = _tabulated(lambda character: b" " <= character <= b"~")
is_space = _tabulated(b" \t\n\f\r".__contains__)


def hexadecimal(number: int) -> bytes:
    return b"%X" % (number & MAX_WORD)


def _scan(pattern: bytes, text: bytes) -> tuple[bytes, int]:
    """The number that starts `text`, and the position of what spoils it, or 0."""
    found = re.match(rb"[ \t]*([+-]?)(%s)?" % pattern, text)
    assert found
    is_whole = found[2] and found.end() == len(text)
    return found[1] + (found[2] or b"0"), 0 if is_whole else found.end() + 1


def val_word(text: bytes) -> tuple[int, int]:
    return val_integer(text, WORD)


def val_integer(text: bytes, type: Ordinal = INTEGER) -> tuple[int, int]:
    digits, code = _scan(rb"[0-9]+|\$[0-9A-Fa-f]+", text)
    sign = -1 if digits.startswith(b"-") else 1
    base = 16 if b"$" in digits else 10
    significant = digits.lstrip(b"+-$0")
    value = 0
    for index, digit in enumerate(significant):
        longer = value * base + sign * int(chr(digit), base)
        if not type.low <= longer <= type.high:
            return value, (code - 1 if code else len(text)) - len(significant) + index + 1
        value = longer
    return value, code


def val_real(text: bytes) -> tuple[float, int]:
    digits, code = _scan(rb"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?", text)
    value = float(digits)
    return (0.0, code or len(text)) if value - value else (value, code)


def url_decode(text: bytes) -> bytes:
    spaced = text.replace(b"+", b" ")
    return re.sub(rb"%([0-9A-Fa-f]{2})", lambda found: bytes([int(found[1], 16)]), spaced)


def file_match(pattern: bytes, name: bytes) -> bool:
    from fnmatch import fnmatchcase

    return fnmatchcase(name, pattern.replace(b"[", b"[[]"))
