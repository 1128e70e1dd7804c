"""Capabilities, and logging in to an account by SASL or NickServ."""

import base64
import re
from dataclasses import dataclass, field

from scriptlangs.core.encodings import encode
from scriptlangs.core.errors import UsageError
from scriptlangs.pil.irc import wire
from scriptlangs.pil.irc.lines import Line, flatten
from scriptlangs.pil.irc.roster import Roster

PLAIN, EXTERNAL, NICKSERV = "plain", "external", "nickserv"

# Without this, the list of names hides the voice of someone who is also an op.
_ALL_RANKS = "multi-prefix"
_SASL_CHUNK = 400
_SASL_DONE = ("903", "907")
_SASL_FAILED = ("902", "904", "905", "906")
_SERVICE_SECONDS = 10.0

# Services that send no numeric reply say it in words.
_ACCEPTED = re.compile(
    r"(now|already) (identified|recogni[sz]ed|logged in)|password accepted", re.I
)
_REJECTED = re.compile(
    r"(invalid|incorrect|wrong) password|password (is )?incorrect|authentication failed"
    r"|(is not|isn't) (a )?registered",
    re.I,
)


@dataclass(frozen=True)
class Credentials:
    """`method` is empty for no login."""

    method: str = ""
    account: str = ""
    password: str = field(default="", repr=False)
    server_password: str = field(default="", repr=False)
    oper_password: str = field(default="", repr=False)

    def __post_init__(self) -> None:
        if not re.fullmatch(r"[^\0-\x20]{0,100}", self.account):
            raise UsageError(f"{self.account!r} cannot be an account")
        longest = 300 if self.method == NICKSERV else 500
        for password, most in zip(self.passwords, (longest, 500, 500), strict=True):
            if len(encode(password)) > most or flatten(password) != password:
                raise UsageError("the password is too long, or holds a line end")

    @property
    def passwords(self) -> tuple[str, str, str]:
        return self.password, self.server_password, self.oper_password


class LoginFailed(Exception):
    pass


class Sasl:
    """Negotiates capabilities for one connection, and logs in by SASL if that is the method."""

    def __init__(self, credentials: Credentials, account: str) -> None:
        self._credentials = credentials
        self._account = account
        self._is_needed = credentials.method in (PLAIN, EXTERNAL)
        self._mechanism = credentials.method.upper()
        self._offered: dict[str, str] = {}
        self._has_asked = self._has_responded = False

    def hear(self, line: Line) -> list[bytes]:
        """The lines to answer with. Raises `LoginFailed`."""
        match line.command, line.params:
            case "CAP", [_, "LS", *more, names] if not self._has_asked:
                self._offered.update(each.partition("=")[::2] for each in names.split())
                return [] if more else self._request()
            case "CAP", [_, "NEW", names] if _ALL_RANKS in names.split():
                return [wire.line("CAP REQ", _ALL_RANKS)]
            case _ if not self._is_needed:
                pass
            case "CAP", [_, "ACK", *_, names] if "sasl" in names.split():
                return [wire.line(f"AUTHENTICATE {self._mechanism}")]
            case "CAP", [_, "NAK", *_, names] if "sasl" in names.split():
                raise LoginFailed("the server refuses SASL")
            case "AUTHENTICATE", ["+"] if not self._has_responded:
                self._has_responded = True
                return self._response()
            case code, _ if code in _SASL_DONE:
                self._is_needed = False
                return [b"CAP END"]
            case code, words if code in _SASL_FAILED:
                raise LoginFailed(words[-1] if words else code)
            case "001", _:
                raise LoginFailed("the server does not offer SASL")
        return []

    def _request(self) -> list[bytes]:
        self._has_asked = True
        lines = [wire.line("CAP REQ", _ALL_RANKS)] if _ALL_RANKS in self._offered else []
        if not self._is_needed:
            return [*lines, b"CAP END"]
        if (mechanisms := self._offered.get("sasl")) is None:
            raise LoginFailed("the server does not offer SASL")
        if mechanisms and self._mechanism not in mechanisms.upper().split(","):
            raise LoginFailed(f"the server offers SASL {mechanisms}, but not {self._mechanism}")
        return [*lines, b"CAP REQ :sasl"]

    def _response(self) -> list[bytes]:
        """A chunk that is shorter than the others ends it, even an empty one."""
        credentials = self._credentials
        is_plain = credentials.method == PLAIN
        text = f"\0{self._account}\0{credentials.password}" if is_plain else credentials.account
        data = base64.b64encode(encode(text))
        starts = range(0, len(data) + 1, _SASL_CHUNK)
        return [b"AUTHENTICATE " + (data[at : at + _SASL_CHUNK] or b"+") for at in starts]


class ServiceLogin:
    """Follows a login by message, whether the client or the user has sent it."""

    def __init__(self) -> None:
        self._deadline: float | None = None

    @property
    def is_pending(self) -> bool:
        return self._deadline is not None

    def expect(self, now: float) -> None:
        self._deadline = now + _SERVICE_SECONDS

    def has_run_out(self, now: float) -> bool:
        if self._deadline is None or now < self._deadline:
            return False
        self._deadline = None
        return True

    def hear(self, line: Line, roster: Roster) -> bool:
        """Whether the line reports a login. Raises `LoginFailed`."""
        match line.command, line.params:
            case "900", _:
                pass
            case "MODE", [nick, modes, *_] if roster.is_me(nick) and re.search(r"\+\w*r", modes):
                pass
            case "NOTICE", [_, text] if self.is_pending and line.sender.lower() == NICKSERV:
                if _REJECTED.search(text):
                    self._fail(text)
                if not _ACCEPTED.search(text):
                    return False
            case "401" | "440", [_, nick, *_] if self.is_pending and nick.lower() == NICKSERV:
                self._fail("NickServ is not there")
            case _:
                return False
        self._deadline = None
        return True

    def _fail(self, reason: str) -> None:
        self._deadline = None
        raise LoginFailed(reason)
