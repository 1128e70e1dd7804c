"""Decoding small text files (scripts, settings) however people saved them."""

import codecs

# UTF-32 comes first: its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)


def find_mark(data: bytes) -> tuple[bytes, str | None]:
    """The byte-order mark that starts `data` and the encoding it names, or `(b"", None)`."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return mark, encoding
    return b"", None


def is_wide(data: bytes) -> bool:
    """Whether a file that starts with `data` is in UTF-16 or UTF-32."""
    return find_mark(data)[1] not in (None, "utf-8")


def may_become_mark(data: bytes) -> bool:
    """Whether more bytes could still change what `find_mark` says of `data`."""
    return any(len(data) < len(mark) and mark.startswith(data) for mark, _ in _MARKS)


def decode(data: bytes) -> tuple[str, str, bytes]:
    """The text, encoding and mark of a file: by its mark, else UTF-8, else Windows-1252.

    `mark + encode(text, encoding)` gives `data` back, unless it is damaged UTF-16 or UTF-32.
    """
    mark, encoding = find_mark(data)
    if encoding:
        errors = "surrogateescape" if encoding == "utf-8" else "replace"
        return data[len(mark) :].decode(encoding, errors), encoding, mark
    try:
        return data.decode(), "utf-8", b""
    except UnicodeDecodeError:
        return data.decode("cp1252", "surrogateescape"), "cp1252", b""


def decode_utf8(data: bytes | bytearray) -> str:
    """Never fails: `encode` gives back the bytes that are not UTF-8."""
    return data.decode("utf-8", "surrogateescape")


def encode(text: str, encoding: str = "utf-8") -> bytes:
    """Encode `text`, restoring the bytes that did not decode. UTF-8 never fails."""
    try:
        return text.encode(encoding, "surrogateescape")
    except UnicodeEncodeError:
        if encoding != "utf-8":
            raise
        return text.encode(encoding, "surrogatepass")


def unify_line_ends(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text
