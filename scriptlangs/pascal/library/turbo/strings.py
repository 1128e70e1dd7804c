"""The string routines of `system` and `sysutils`. Only ASCII letters have a case."""

import re

from scriptlangs.core.integers import INT32_MAX
from scriptlangs.pascal.runtime.exceptions import Fault
from scriptlangs.pascal.runtime.values import Cell

BLANKS = bytes(range(33))
REPLACE_ALL, IGNORE_CASE = range(2)
_IDENTIFIER = re.compile(rb"[A-Za-z_]\w*")


def repeated(text: bytes, count: int) -> bytes:
    if len(text) * count > INT32_MAX:
        raise Fault(203, f"there is no room for a string of {len(text) * count} characters")
    return text * count


def of_char(char: int, count: int) -> bytes:
    return repeated(bytes((char,)), count)


def spaces(count: int) -> bytes:
    return repeated(b" ", count)


def copy(text: bytes, start: int, count: int = INT32_MAX) -> bytes:
    first = start - 1 if start > 0 else 0
    return text[first : first + count] if count > 0 else b""


def left(text: bytes, count: int) -> bytes:
    return text[: max(count, 0)]


def right(text: bytes, count: int) -> bytes:
    return text[-count:] if count > 0 else b""


def position(part: bytes, text: bytes, start: int = 1) -> int:
    return text.find(part, start - 1) + 1 if part and start > 0 else 0


def insert(part: bytes, variable: Cell, place: int) -> None:
    text, before = variable.value, max(place - 1, 0)
    variable.value = text[:before] + part + text[before:]


def delete(variable: Cell, start: int, count: int) -> None:
    if start > 0 and count > 0:
        text = variable.value
        variable.value = text[: start - 1] + text[start - 1 + count :]


def append(variable: Cell, text: bytes) -> None:
    variable.value += text


def upper(text: bytes) -> bytes:
    return text.upper()


def lower(text: bytes) -> bytes:
    return text.lower()


def upper_char(char: int) -> int:
    return char - 32 if 97 <= char <= 122 else char


def lower_char(char: int) -> int:
    return char + 32 if 65 <= char <= 90 else char


def trim(text: bytes) -> bytes:
    return text.strip(BLANKS)


def trim_left(text: bytes) -> bytes:
    return text.lstrip(BLANKS)


def trim_right(text: bytes) -> bytes:
    return text.rstrip(BLANKS)


def order(a: bytes, b: bytes) -> int:
    return (a > b) - (a < b)


def order_of_text(a: bytes, b: bytes) -> int:
    return order(a.lower(), b.lower())


def difference(a: bytes, b: bytes) -> int:
    """That of the first characters which differ, or else which string is the longer."""
    return next((x - y for x, y in zip(a, b, strict=False) if x != y), order(a, b))


def difference_of_text(a: bytes, b: bytes) -> int:
    return difference(a.upper(), b.upper())


def same(a: bytes, b: bytes) -> bool:
    return a == b


def same_text(a: bytes, b: bytes) -> bool:
    return a.upper() == b.upper()


def replace(text: bytes, old: bytes, new: bytes, flags: frozenset[int]) -> bytes:
    if not old:
        return text
    pattern = re.compile(re.escape(old), re.IGNORECASE if IGNORE_CASE in flags else 0)
    return new.join(pattern.split(text, 0 if REPLACE_ALL in flags else 1))


def quoted(text: bytes, char: int = ord("'")) -> bytes:
    quote = bytes((char,))
    return quote + text.replace(quote, 2 * quote) + quote


def unquoted(text: bytes, char: int) -> bytes:
    quote = bytes((char,))
    found = re.match(b"%s((?:[^%s]|%s%s)*)" % ((re.escape(quote),) * 4), text)
    return found[1].replace(2 * quote, quote) if found else text


def is_in_set(char: int, chars: frozenset[int]) -> bool:
    return char in chars


def is_delimiter(delimiters: bytes, text: bytes, place: int) -> bool:
    return 0 < place <= len(text) and text[place - 1] in delimiters


def last_delimiter(delimiters: bytes, text: bytes) -> int:
    return max((text.rfind(each) for each in delimiters), default=-1) + 1


def is_identifier(text: bytes) -> bool:
    return _IDENTIFIER.fullmatch(text) is not None


def wrap(text: bytes, width: int) -> bytes:
    return wrap_with(text, b"\n", frozenset(b" -\t"), width)


def wrap_with(text: bytes, ending: bytes, breaks: frozenset[int], width: int) -> bytes:
    """A line ends at the first break from column `width` on that is not within quotes."""
    lines, start, quote = [], 0, None
    for index, char in enumerate(text):
        if char == quote:
            quote = None
        elif quote is None and char in b"'\"":
            quote = char
        elif quote is None and char in breaks and index + 1 - start >= width:
            lines.append(text[start : index + 1] + ending * (index + 1 < len(text)))
            start = index + 1
        if ending and quote is None and text.endswith(ending, start, index + 1):
            lines.append(text[start : index + 1])
            start = index + 1
    return b"".join(lines) + text[start:]
