"""Reading a line of the protocol."""

import re
from typing import NamedTuple

from scriptlangs.core.encodings import decode_utf8, encode

_LINE = re.compile(r"(?::([^ ]*) +)?([A-Za-z]+|[0-9]{3})(?: +|$)((?:[^: ][^ ]* *)*)(?::(.*))?")
_STRAY_BYTES = re.compile("[\udc80-\udcff]+")
_BREAKS = str.maketrans("\r\n\0", "   ")

# The last parameter of these is a name, or a list of names.
_ENDS_IN_NAME = {"JOIN", "NICK", "MODE", "INVITE", "303", "319", "324", "341", "353"}
# And of these, when they have just so many parameters.
_WITHOUT_REASON = {"PART": 1, "KICK": 2}


class Line(NamedTuple):
    """Names keep the bytes that are not UTF-8, as surrogates, so that they can be sent back."""

    source: str
    command: str
    params: list[str]
    # The whole line, without its tags.
    text: str

    @property
    def sender(self) -> str:
        return re.split("[!@]", self.source)[0]


def parse(data: bytes, default_source: str = "") -> Line | None:
    """None for a line without a command."""
    text = flatten(decode_utf8(data.partition(b" ")[2] if data.startswith(b"@") else data))
    text = text.lstrip(" ")
    if default_source and not text.startswith(":"):
        text = f":{default_source} {text}"
    if not (parts := _LINE.fullmatch(text)):
        return None
    command, params, last = parts[2].upper(), re.findall("[^ ]+", parts[3]), parts[4]
    if last is not None:
        is_name = command in _ENDS_IN_NAME or _WITHOUT_REASON.get(command) == len(params) + 1
        if not is_name and _STRAY_BYTES.search(last):
            last = _as_windows_1252(last)
            text = text[: parts.start(4)] + last
        params.append(last)
    return Line(parts[1] or "", command, params, text)


def flatten(text: str) -> str:
    return text.translate(_BREAKS)


def readable(text: str) -> str:
    """With the bytes that are not UTF-8 read as Windows-1252."""
    return _STRAY_BYTES.sub(lambda stray: _as_windows_1252(stray[0]), text)


def _as_windows_1252(text: str) -> str:
    return encode(text).decode("cp1252", "replace")
