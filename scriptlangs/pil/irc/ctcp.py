"""The client-to-client protocol: requests and replies, set between two bytes 1 in a message."""

import re
from typing import NamedTuple

import scriptlangs

MARK = "\x01"
ACTION = "ACTION"

_BURST = 4
_SECONDS_PER_REPLY = 3.0
_LONGEST_ECHO = 200


class Ctcp(NamedTuple):
    kind: str
    text: str = ""

    def __str__(self) -> str:
        return MARK + as_text(f"{self.kind} {self.text}" if self.text else self.kind) + MARK


def read(message: str) -> Ctcp | None:
    """The closing mark may be missing."""
    parts = re.fullmatch(f"{MARK}([^{MARK} ]+)(?: (.*?))?{MARK}?", message)
    return Ctcp(parts[1].upper(), parts[2] or "") if parts else None


def as_text(text: str) -> str:
    """The mark is replaced, not removed, which would let a `/` behind it come first."""
    return text.replace(MARK, "\ufffd")


class Responder:
    """One allowance serves all who ask, so that a crowd cannot make the client flood."""

    def __init__(self) -> None:
        self._clock = 0.0

    def reply(self, request: Ctcp, now: float) -> Ctcp | None:
        match request.kind:
            case "VERSION":
                text = f"scriptlangs {scriptlangs.__version__}"
            case "PING" if len(request.text) <= _LONGEST_ECHO:
                text = request.text
            case "CLIENTINFO":
                text = "ACTION CLIENTINFO PING VERSION"
            case _:
                return None
        if self._clock - now > (_BURST - 1) * _SECONDS_PER_REPLY:
            return None
        self._clock = max(self._clock, now) + _SECONDS_PER_REPLY
        return Ctcp(request.kind, text)
