"""The text of SQL statements, and the values for their `?` marks."""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from scriptlangs.pascal.library.fields import Variant

# What a driver is given for a `?`.
Parameter = bool | int | float | Decimal | str | bytes | None

_WINDOWS_1252 = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)
}
_COMMENT = r"/\*.*?(?:\*/|\Z)"
_LINE_COMMENT = r"--[^\n]*"


def _quoted(mark: str, escapes: bool = False) -> str:
    """A doubled mark reads as two texts side by side, which comes to the same."""
    return rf"{mark}(?:[^{mark}\\]|\\.)*+{mark}?" if escapes else rf"{mark}[^{mark}]*{mark}?"


class Syntax(NamedTuple):
    """`inert` has the patterns of an engine's quoted texts, quoted names and comments."""

    inert: tuple[str, ...]

    def find(self, sign: str, sql: str) -> Iterator[int]:
        """The offsets at which a character is part of the statement itself."""
        if sign in sql:
            pattern = "|".join((*self.inert, f"(?P<sign>{re.escape(sign)})"))
            yield from (each.start() for each in re.finditer(pattern, sql, re.S) if each["sign"])

    def split(self, sign: str, sql: str) -> list[str]:
        ends = [*self.find(sign, sql), len(sql)]
        return [sql[start + 1 : end] for start, end in zip([-1, *ends], ends, strict=False)]


STANDARD = Syntax((*map(_quoted, "'\"`"), _LINE_COMMENT, _COMMENT))
WITH_BRACKETS = Syntax((*STANDARD.inert, r"\[[^]]*]?"))
POSTGRESQL = Syntax((
    r"(?<![\w$])[Ee](?:" + _quoted("'", escapes=True) + ")+",
    r"(?<![\w$])(?P<tag>\$(?:[^\W\d]\w*)?\$).*?(?:(?P=tag)|\Z)",
    *STANDARD.inert,
))  # fmt: skip


def mysql_syntax(escapes: bool = True) -> Syntax:
    texts = (_quoted("'", escapes), _quoted('"', escapes), _quoted("`"))
    return Syntax((*texts, r"(?:#|--(?![^\x00- ]))[^\n]*", _COMMENT))


def decode(data: bytes) -> str:
    """UTF-8. Each byte that is not is Windows-1252, as in a program that was saved that way."""
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("utf-8", "surrogateescape").translate(_WINDOWS_1252)


def parameter(value: Variant) -> Parameter:
    """A string is text if it can be, and else binary data, so that no byte of it changes."""
    if isinstance(value, bytes) and b"\0" not in value:
        try:
            return value.decode()
        except UnicodeDecodeError:
            pass
    return value
