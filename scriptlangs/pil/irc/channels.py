"""The channels that the client should be in, their keys, and the audience."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import zip_longest

from scriptlangs.core.encodings import encode
from scriptlangs.core.errors import UsageError
from scriptlangs.pil.irc import wire
from scriptlangs.pil.irc.deliveries import is_error
from scriptlangs.pil.irc.lines import Line
from scriptlangs.pil.irc.roster import Roster

_USUAL_TYPES = "#&+!"
# In bytes; together they fit a line.
_LONGEST_NAME, _LONGEST_KEY = 400, 100
# What servers show in place of a key to those who may not see it.
_HIDDEN_KEY = re.compile(r"\**|<.*>")


@dataclass
class _Channel:
    name: str
    key: str = ""
    # Whether to join it on each connection.
    is_kept: bool = False
    is_asked: bool = False
    is_refused: bool = False
    forwarded_to: str = ""
    # It was given a `#` before a sign that the server may yet name as a type of channel.
    is_guessed: bool = False

    def ask(self) -> bytes:
        self.is_asked, self.is_refused, self.is_guessed = True, False, False
        return wire.line(f"JOIN {self.name} {wire.last_word(self.key)}".rstrip())

    @property
    def actual_name(self) -> str:
        return self.forwarded_to or self.name


class Channels:
    def __init__(self, options: Iterable[str], roster: Roster) -> None:
        self._roster = roster
        self._all: list[_Channel] = []
        for option in options:
            if not re.fullmatch(r"[^\0-\x20:][^\0-\x20]{0,99}( [^\0-\x20]{1,99})?", option):
                shown = option.partition(" ")[0] + " ..." * (" " in option)
                raise UsageError(f"--join takes '#channel' or '#channel key', not {shown!r}")
            names, _, keys = option.partition(" ")
            for channel in self.note(names, keys):
                is_as_given = channel.name in names.split(",")
                channel.is_kept = True
                channel.is_guessed = not (is_as_given or channel.name[1:2].isalnum())
        self.audience = self._first()

    @property
    def refused(self) -> list[str]:
        return [each.name for each in self._all if each.is_refused]

    @property
    def wait_for_login(self) -> bool:
        return any(each.is_refused or each.forwarded_to for each in self._all)

    @property
    def wait_for_types(self) -> bool:
        return any(each.is_guessed for each in self._all)

    def join(self, names: str, keys: str) -> list[bytes]:
        channels = self.note(wire.word(names), keys)
        self.audience = channels[-1].name
        return [each.ask() for each in channels]

    def join_all(self) -> list[bytes]:
        return [each.ask() for each in self._all if each.is_kept]

    def try_again(self) -> list[bytes]:
        """A login may open the channels that turned the client away."""
        closed = [each for each in self._all if each.is_refused or each.forwarded_to]
        return [each.ask() for each in closed if not each.is_asked]

    def start_over(self, roster: Roster) -> None:
        self._roster = roster

    def hear(self, line: Line, is_mine: bool) -> None:
        roster = self._roster
        match line.command, line.params:
            case "005" | "376" | "422", _:
                self._settle_guesses(is_final=line.command != "005")
            case "JOIN", [name, *_] if is_mine and 0 < len(encode(name)) <= _LONGEST_NAME:
                self._joined(name)
            case "PART", [name, *_] if is_mine:
                self._left(name)
            case "KICK", [name, nick, *_] if roster.is_me(nick):
                self._left(name)
            case "NICK", [nick] if not is_mine:
                self._move_audience(line.sender, nick)
            case "MODE", [name, *words]:
                self._learn_key(name, words, is_news=True)
            case "324", [_, name, *words]:
                self._learn_key(name, words, is_news=False)
            case "470", [_, name, other, *_] if roster.features.is_channel(other):
                if channel := self._find(name):
                    self._forwarded(channel, other)
            case _, [_, name, *_] if is_error(line):
                if (channel := self._find(name)) and channel.is_asked and not roster.is_in(name):
                    channel.is_asked, channel.is_refused = False, not channel.forwarded_to

    def note(self, names: str, keys: str = "") -> list[_Channel]:
        """Remember the keys of channels, both separated by commas."""
        types = _USUAL_TYPES + self._roster.features["CHANTYPES"]
        listed = [name for name in names.split(",") if name] or ["#"]
        channels = []
        for name, key in zip_longest(listed, keys.split(",")[: len(listed)], fillvalue=""):
            wire.line(f"JOIN #{name} :{key}")  # refuses what could not be sent again
            channels.append(channel := self._channel(name if name[0] in types else f"#{name}"))
            if key and not (channel.key and self._roster.is_in(channel.name)):
                channel.key = key
        return channels

    def _find(self, name: str) -> _Channel | None:
        same = self._roster.features.same
        return next((each for each in self._all if same(each.name, name)), None)

    def _channel(self, name: str) -> _Channel:
        if not (channel := self._find(name)):
            self._all.append(channel := _Channel(name))
        return channel

    def _forwarding_to(self, name: str) -> list[_Channel]:
        return [each for each in self._all if self._roster.features.same(each.forwarded_to, name)]

    def _first(self) -> str:
        return next((each.actual_name for each in self._all if each.is_kept), "")

    def _move_audience(self, old: str, new: str) -> None:
        if self._roster.features.same(self.audience, old):
            self.audience = new

    def _settle_guesses(self, is_final: bool) -> None:
        """The server has named all its features by the end of its message of the day."""
        for channel in self._all:
            if channel.is_guessed and self._roster.features.is_channel(channel.name[1:]):
                self._move_audience(channel.name, channel.name[1:])
                channel.name, channel.is_guessed = channel.name[1:], False
            channel.is_guessed &= not is_final

    def _joined(self, name: str) -> None:
        if not self._forwarding_to(name):
            channel = self._channel(name)
            self._move_audience(channel.actual_name, channel.name)
            channel.is_kept, channel.forwarded_to = True, ""
        if known := self._find(name):
            known.is_kept |= known.is_asked
            known.is_asked = known.is_refused = False
        self.audience = self.audience or name

    def _forwarded(self, channel: _Channel, other: str) -> None:
        """It is still the first that is asked for next time, since a forward is often passing."""
        self._move_audience(channel.name, other)
        self._move_audience(channel.actual_name, other)
        channel.is_kept, channel.forwarded_to = True, other
        channel.is_asked = channel.is_refused = False

    def _left(self, name: str) -> None:
        for channel in filter(None, [self._find(name), *self._forwarding_to(name)]):
            channel.is_kept = channel.is_asked = False
            channel.forwarded_to = ""
        self._move_audience(name, self._first())

    def _learn_key(self, name: str, words: list[str], is_news: bool) -> None:
        if channel := self._find(name):
            for is_set, letter, key in self._roster.features.mode_changes(words):
                is_shown = is_set and letter == "k" and not _HIDDEN_KEY.fullmatch(key)
                if is_shown and (is_news or not channel.key) and len(encode(key)) <= _LONGEST_KEY:
                    channel.key = key
