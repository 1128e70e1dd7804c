"""What a server says of itself in its ISUPPORT replies."""

import re
import string
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

# These hold until the server says otherwise, and again once it withdraws a feature.
_DEFAULTS = {
    "CASEMAPPING": "rfc1459",
    "CHANMODES": "beI,k,l,imnpst",
    "CHANTYPES": "#&",
    "PREFIX": "(ov)@+",
}


def _lowering(upper: str = "", lower: str = "") -> dict[int, int]:
    return str.maketrans(string.ascii_uppercase + upper, string.ascii_lowercase + lower)


_ASCII = _lowering()
_CASE_TABLES = {
    "rfc1459": _lowering("[]\\^", "{}|~"),
    "rfc1459-strict": _lowering("[]\\", "{}|"),
    "strict-rfc1459": _lowering("[]\\", "{}|"),
}
_UNICODE_MAPPINGS = {"rfc7613", "rfc8265", "rfc3454", "precis", "utf8", "utf-8"}


class ModeChange(NamedTuple):
    is_set: bool
    letter: str
    argument: str


class Features:
    def __init__(self) -> None:
        self._values = dict(_DEFAULTS)
        self.learn(())

    def __contains__(self, name: str) -> bool:
        return name in self._values

    def __getitem__(self, name: str) -> str:
        return self._values.get(name, "")

    def learn(self, tokens: Iterable[str]) -> None:
        for token in tokens:
            name, _, value = token.partition("=")
            if name.startswith("-"):
                self._values.pop(name[1:], None)
            elif name != "PREFIX" or re.fullmatch(r"(\(\w*\).*)?", value):
                self._values[name] = re.sub(r"\\x([2-7][0-9A-Fa-f])", _unescape, value)
        self._values = _DEFAULTS | self._values
        letters, _, signs = self["PREFIX"][1:].partition(")")
        # The mode of each sign that may stand before a member's nick, the highest first.
        self.ranks = dict(zip(signs, letters, strict=False))
        # A later group has modes whose arguments are not defined; they are taken to have none.
        self.list_modes, self._always, self._when_set, *_ = f"{self['CHANMODES']},,".split(",")
        mapping = self["CASEMAPPING"].lower()
        self._case_table = _CASE_TABLES.get(mapping, _ASCII)
        self._folds_unicode = not _UNICODE_MAPPINGS.isdisjoint([mapping, self["UTF8MAPPING"]])

    def length(self, name: str, default: int) -> int:
        return int(self[name]) if re.fullmatch("[1-9][0-9]{0,2}", self[name]) else default

    def fold(self, name: str) -> str:
        """The same for all spellings of a nick or a channel."""
        if self._folds_unicode:
            return unicodedata.normalize("NFKC", name).lower()
        return name.translate(self._case_table)

    def same(self, name: str, other: str) -> bool:
        return self.fold(name) == self.fold(other)

    def is_channel(self, name: str) -> bool:
        return name.startswith(tuple(self["CHANTYPES"]))

    def channel_of(self, target: str) -> str | None:
        """The channel of a message's target, which may address only some members, as in @#c."""
        for start, sign in enumerate(target[:8]):
            rest = target[start:]
            is_status = sign in self["STATUSMSG"]
            if self.is_channel(rest) and not (is_status and self.is_channel(rest[1:])):
                return rest
            if not is_status:
                break
        return None

    def mode_changes(self, words: Sequence[str]) -> Iterator[ModeChange]:
        """Pairs each letter of a channel's `+ov-l ann bob` with its argument, if it takes one."""
        arguments, is_set = iter(words[1:]), True
        always = self.list_modes + self._always + "".join(self.ranks.values())
        for letter in words[0] if words else "":
            if letter in "+-":
                is_set = letter == "+"
            else:
                takes_one = letter in always or (is_set and letter in self._when_set)
                yield ModeChange(is_set, letter, next(arguments, "") if takes_one else "")


def _unescape(escape: re.Match[str]) -> str:
    return chr(int(escape[1], 16))
