"""String literals: from text to its quoted form, and back."""

import re
import sys

from scriptlangs.core.run.outcomes import RunError

_ESCAPED = dict(zip("\\\"'abfnrtv", "\\\"'\a\b\f\n\r\t\v", strict=True))
_LETTERS = {ord(character): letter for letter, character in _ESCAPED.items()}

_RAW_BODY = r"[^']*(?:''[^']*)*"
_COOKED_BODY = r'(?s)[^"\\]*(?:\\.[^"\\]*)*'
_SEQUENCE = r"(?s)\\(x[0-9a-fA-F]{1,2}|u[0-9a-fA-F]{1,4}|U[0-9a-fA-F]{1,8}|[+-]?[0-9]+|.)"


def escape(raw: str) -> str:
    """`raw` as a string literal of ASCII characters, which `unescape` turns back.

    Printable text without an apostrophe goes between single quotes as it is. Any other goes
    between double quotes, with C's escape sequences.
    """
    if raw.isascii() and raw.isprintable() and "'" not in raw:
        return f"'{raw}'"
    return f'"{raw.translate({code: _spell(code) for code in map(ord, set(raw))})}"'


def _spell(code: int) -> str:
    if 32 <= code <= 126 and chr(code) not in '\\"':
        return chr(code)
    if code in _LETTERS:
        return "\\" + _LETTERS[code]
    if code <= 0xFF:
        return f"\\x{code:02x}"
    return f"\\u{code:04x}" if code <= 0xFFFF else f"\\U{code:08x}"


def unescape(escaped: str) -> str:
    r"""The text that a string literal stands for. Nothing is evaluated.

    Between single quotes `''` is an apostrophe. Between double quotes the sequences are
    `\\ \" \' \a \b \f \n \r \t \v`, `\xHH`, `\uHHHH`, `\UHHHHHHHH` and `\` with a decimal code.
    Raises `ScriptError` for anything but one whole literal.
    """
    if not escaped.startswith(("'", '"')):
        raise RunError("Invalid string literal")
    end = closing_quote(escaped, 0)
    raw = decode(escaped[0], escaped[1:end])
    if not escaped.startswith(escaped[0], end):
        raise RunError("Unterminated string")
    if escaped[end + 1 :].strip(" \t\r\n;"):
        raise RunError("Syntax error")
    return raw


def closing_quote(text: str, start: int) -> int:
    """Where the quote that closes the literal at `start` stands, or is missing."""
    body = re.compile(_RAW_BODY if text[start] == "'" else _COOKED_BODY).match(text, start + 1)
    return body.end() if body else start


def decode(quote: str, body: str) -> str:
    """The value of what stands between two quotes. Raises `RunError`."""
    if quote == "'":
        return body.replace("''", "'")
    if "\\" not in body:
        return body
    pieces = re.split(_SEQUENCE, body)
    sequences = pieces[1::2]
    characters = {sequence: _character(sequence) for sequence in set(sequences)}
    pieces[1::2] = map(characters.__getitem__, sequences)
    return "".join(pieces)


def _character(sequence: str) -> str:
    if sequence in _ESCAPED:
        return _ESCAPED[sequence]
    code = -1
    if sequence[0] in "xuU" and len(sequence) > 1:
        code = int(sequence[1:], 16)
    elif sequence[-1] in "0123456789" and len(sequence) < 100:
        code = int(sequence)
    if not 0 <= code <= sys.maxunicode:
        raise RunError("Invalid escape character")
    return chr(code)
