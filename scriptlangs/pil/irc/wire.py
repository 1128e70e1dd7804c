"""Lines as they go to the server. Nothing else builds one, so nothing can smuggle in a second."""

from scriptlangs.core.encodings import encode
from scriptlangs.core.run.outcomes import RunError
from scriptlangs.pil.irc.lines import flatten

MAX_LINE = 510  # 512 bytes, less the CR and LF

# A server relays a message with `:nick!user@host ` in front, and cuts what passes the limit.
_SOURCE_ROOM = 110


def line(words: str, text: str | None = None) -> bytes:
    """A command with its parameters; `text` is a last one that may hold spaces."""
    data = encode(flatten(words if text is None else f"{words} :{text}"))
    if len(data) > MAX_LINE:
        raise RunError(f"the command takes {len(data) + 2} bytes, and IRC allows 512")
    return data


def messages(command: str, target: str, text: str, ctcp: str = "") -> list[bytes]:
    """A PRIVMSG or NOTICE as many lines as it needs. Their texts, joined, give `text`."""
    if target.startswith(":") or " " in flatten(target):
        raise RunError(f"{target!r} is not a nick or a channel")
    opening = line(f"{command} {target}", f"\x01{ctcp} " if ctcp else "")
    closing = b"\x01" if ctcp else b""
    room = MAX_LINE - _SOURCE_ROOM - len(opening) - len(closing)
    if room < 20:
        raise RunError("the name of the recipient is too long")
    return [opening + piece + closing for piece in split(encode(flatten(text)), room)]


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
