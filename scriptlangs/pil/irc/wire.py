"""Lines as they go to the server. Nothing else builds one, so nothing can smuggle in a second."""

import re
from typing import NamedTuple

from scriptlangs.core.encodings import encode
from scriptlangs.core.run.outcomes import RunError
from scriptlangs.pil.irc import ctcp
from scriptlangs.pil.irc.lines import flatten

MAX_LINE = 510  # 512 bytes, less the CR and LF
_LEAST_ROOM = 20

# The commands that end in a text, by the number of words before it.
_WORDS_BEFORE_TEXT = {
    name: count
    for count, names in enumerate(
        [
            "AWAY GLOBOPS LOCOPS OPERWALL PASS PING SETNAME WALLOPS",
            "CAP CYCLE KILL KNOCK OPER PRIVMSG SAQUIT SQUERY SQUIT WALLCHOPS WALLVOICES",
            "CNOTICE CPRIVMSG REMOVE RENAME SAKICK SAPART",
            "USER",
        ]
    )
    for name in names.split()
}
_SMILEY = re.compile(r":[-']?[()DPOp/|]+(?: |$)")


class Piece(NamedTuple):
    """A line. Only a message has a `body`, which may be spread over several lines."""

    opening: bytes
    body: bytes = b""
    closing: bytes = b""

    def __bytes__(self) -> bytes:
        return b"".join(self)

    def fit(self, size: int) -> "list[Piece]":
        room = max(size - len(self.opening) - len(self.closing), _LEAST_ROOM)
        return [self._replace(body=part) for part in split(self.body, room)]


def line(words: str, text: str | None = None) -> bytes:
    """A command with its parameters; `text` is a last one that may hold spaces."""
    data = encode(flatten(words if text is None else f"{words} :{text}"))
    if len(data) > MAX_LINE:
        raise RunError(f"the command takes {len(data) + 2} bytes, and IRC allows 512")
    return data


def word(name: str) -> str:
    """A nick or a channel, which must not run into the parameters after it."""
    if name.startswith(":") or " " in flatten(name):
        raise RunError(f"{name!r} is not a nick or a channel")
    return name


def last_word(text: str) -> str:
    return f":{text}" if text.startswith(":") else text


def separate_text(command: str, typed: str) -> tuple[str, str | None]:
    """The words of a command's parameters, and the text that ends them, if it takes one.

    The user may have put the protocol's colon before the text.
    """
    count = _WORDS_BEFORE_TEXT.get(command)
    parts = count is not None and re.fullmatch(rf"((?:[^: ][^ ]* +){{{count}}})([^ ].*)", typed)
    if not parts:
        return typed.rstrip(" "), None
    text = parts[2] if _SMILEY.match(parts[2]) else parts[2].removeprefix(":")
    return parts[1].rstrip(" "), text


def messages(command: str, target: str, text: str, size: int) -> list[Piece]:
    """A PRIVMSG or NOTICE, as lines of at most `size` bytes whose texts, joined, give `text`.

    Only a CTCP mark at the very start is one, so that no later line can be taken for a request.
    """
    words = f"{command} {word(target)}"
    framed = ctcp.read(text := flatten(text))
    if framed and not (framed.kind == ctcp.ACTION and framed.text):
        return [Piece(line(words, str(framed)))]
    opening = line(words, f"{ctcp.MARK}{ctcp.ACTION} " if framed else "")
    if size - len(opening) <= _LEAST_ROOM:
        raise RunError("the name of the recipient is too long")
    body = ctcp.as_text(framed.text if framed else text)
    return Piece(opening, encode(body), encode(ctcp.MARK) if framed else b"").fit(size)


def split(data: bytes, room: int) -> list[bytes]:
    """Pieces that end before a space where they can, and never inside a UTF-8 character."""
    pieces, start = [], 0
    while len(data) - start > room:
        end = data.rfind(b" ", start + room // 2, start + room + 1)
        if end >= 0:  # servers trim the end of a line, so spaces go with the next piece
            end = start + (len(data[start:end].rstrip(b" ")) or end - start)
        else:
            end = start + room
            while data[end] & 0xC0 == 0x80 and end > start + room - 3:
                end -= 1
        pieces.append(data[start:end])
        start = end
    return [*pieces, data[start:]]
