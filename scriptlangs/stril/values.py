"""Stril's values: strings of up to 127 bytes, whose first byte also serves as a number."""

import re
from collections.abc import Callable

from scriptlangs.core.encodings import decode_utf8, encode

MAX_LENGTH = 127
MAX_NUMBER = 126

# A variable is known by its index here, which is its name read as a base-36 digit.
NAMES = "0123456789abcdefghijklmnopqrstuvwxyz"
# A variable as it is written; the group is its name, or ' for current.
VARIABLE = r"\|([0-9a-z'])"
BYTES = tuple(bytes([number]) for number in range(256))
DECIMALS = tuple(b"%d" % number for number in range(MAX_NUMBER + 1))

Parts = tuple[bytes, bytes, bytes]

_CODES = {f"\\{NAMES[number]}".encode(): BYTES[number] for number in range(33)}
_CODES |= {b"\\x": b",", b"\\\\": b"\\"}
_CODE = rb"\\[0-9a-x\\]"
_REFERENCE = VARIABLE.encode()
_NUMBERS = {digits: BYTES[number] for number, digits in enumerate(DECIMALS)}
_NO_MATCH = (b"", b"", b"")

# For each command, its comparison at truth levels 0 and 1.
_COMPARISONS: dict[str, tuple[Callable[[bytes, bytes], bool], ...]] = {
    "m": (bytes.__ne__, bytes.__eq__),
    "l": (bytes.__ge__, bytes.__lt__),
    "g": (bytes.__le__, bytes.__gt__),
}


def unescape(text: bytes) -> bytes:
    """Convert the backslash codes; any other backslash stays as written."""
    return re.sub(_CODE, lambda code: _CODES[code[0]], text) if b"\\"[0] in text else text


def split_references(text: bytes) -> list[bytes]:
    """Literal text at the even indexes, and between them the names that `w` expands."""
    return re.split(_REFERENCE, text) if b"|"[0] in text else [text]


def expand(text: bytes, variables: list[bytes], current: int) -> bytes:
    """Replace each variable in `text` by its value, and look no further."""
    parts = split_references(text)
    parts[1::2] = [variables[current if name == b"'" else int(name, 36)] for name in parts[1::2]]
    return b"".join(parts)


def search(letter: str, verity: int, subject: bytes, sought: bytes) -> Parts:
    """Split `subject` around the first window that compares true; the middle is empty if none."""
    width = len(sought)
    for start in range(len(subject) - width + 1 if width else 0):
        window = subject[start : start + width]
        if verity == 2 or _COMPARISONS[letter][verity](window, sought):
            return subject[:start], window, subject[start + width :]
    return _NO_MATCH


def parse_number(digits: bytes) -> bytes | None:
    """The byte that decimal digits stand for; None unless they are a number from 0 to 126."""
    return _NUMBERS.get(digits.lstrip(b"0") or b"0")


def show(value: bytes) -> str:
    """A value for people: in quotes, with backslash codes, and <FF> for a byte that is no text."""
    return '"' + "".join(map(_show_character, decode_utf8(value))) + '"'


def _show_character(character: str) -> str:
    if character < " ":
        return "\\" + NAMES[ord(character)]
    return "\\\\" if character == "\\" else printable(character)


def printable(text: str) -> str:
    """`text` with the bytes of whatever a terminal would not show spelled out."""
    return "".join(
        each if each.isprintable() else "".join(f"<{byte:02X}>" for byte in encode(each))
        for each in text
    )
