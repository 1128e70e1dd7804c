"""Who is where, as far as the server has told, and what scripts ask of that."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.pil.irc.features import Features
from scriptlangs.pil.irc.lines import Line, readable


@dataclass
class _Member:
    nick: str
    modes: set[str] = field(default_factory=set)


@dataclass
class _Channel:
    name: str
    topic: str = ""
    modes: dict[str, str] = field(default_factory=dict)
    # By folded nick.
    members: dict[str, _Member] = field(default_factory=dict)
    selected: list[_Member] = field(default_factory=list)


class Roster:
    """Good for one connection. A line that is malformed or makes no sense changes nothing."""

    def __init__(self, server: str, nick: str) -> None:
        self.server = server
        self.nick = nick
        # The rest of the client's `nick!user@host`; empty until the server shows it.
        self.user = self.host = ""
        self.features = Features()
        self._fold = self.features.fold
        self._channels: dict[str, _Channel] = {}
        self._sorted: dict[str, list[str]] = {}

    def is_me(self, nick: str) -> bool:
        return self.features.same(nick, self.nick)

    def is_in(self, channel: str) -> bool:
        return self._fold(channel) in self._channels

    def spelled(self, name: str) -> str:
        """A name as the server has it: one that is not UTF-8 can be typed as it is shown."""
        if name.isascii() or self.is_in(name):
            return name
        channels = self._channels.values()
        known = [each.name for each in channels]
        known += [member.nick for each in channels for member in each.members.values()]
        if name in known:
            return name
        return next((each for each in known if self.features.same(readable(each), name)), name)

    def update(self, line: Line) -> None:
        self._sorted.clear()
        self._update_self(line)
        self._update_channels(line)

    def channel_variable(self, name: str, channel_name: str) -> str:
        if not self.is_in(channel_name):
            return ""
        channel = self._channel(channel_name)
        if name == "topic":
            return channel.topic
        if name == "members":
            return str(len(channel.members))
        modes = sorted(channel.modes.items())
        letters = "".join(letter for letter, _ in modes)
        return " ".join([f"+{letters}", *(value for _, value in modes if value)]) if modes else ""

    def members(self, channel: str) -> Sequence[str]:
        key = self._fold(channel)
        if key not in self._sorted:
            members = self._channel(channel).members
            self._sorted[key] = [members[nick].nick for nick in sorted(members)]
        return self._sorted[key]

    def is_op(self, channel: str, nick: str) -> bool:
        ranks = list(self.features.ranks.values())
        above = ranks[: ranks.index("o")] if "o" in ranks else []
        return not self._member(channel, nick).modes.isdisjoint(["o", *above])

    def has_voice(self, channel: str, nick: str) -> bool:
        return "v" in self._member(channel, nick).modes

    def select(self, channel: str, nicks: Iterable[str]) -> None:
        members = self._channel(channel).members
        chosen = {self._fold(nick): nick for nick in nicks}
        if absent := [nick for key, nick in chosen.items() if key not in members]:
            raise RunError(f"{absent[0]} is not in {channel}")
        self._channel(channel).selected = [members[key] for key in chosen]

    def selected(self, channel: str) -> Sequence[str]:
        """A selection follows a change of nick, and ends for someone who leaves."""
        chosen = self._channel(channel).selected
        return [each.nick for each in chosen if self._member(channel, each.nick) is each]

    def _channel(self, name: str) -> _Channel:
        """One that the client is not in is empty, and forgets what is done to it."""
        return self._channels.get(self._fold(name)) or _Channel(name)

    def _member(self, channel: str, nick: str) -> _Member:
        return self._channel(channel).members.get(self._fold(nick)) or _Member(nick)

    def _update_self(self, line: Line) -> None:
        is_mine = self.is_me(line.sender)
        if is_mine and (mask := re.fullmatch("[^!]*!(.+)@(.+)", line.source)):
            self.user, self.host = mask.groups()
        match line.command, line.params:
            case "001", [nick, *_]:
                self.server, self.nick = line.source or self.server, nick
            case "005", [_, *tokens]:
                self.features.learn(token for token in tokens if " " not in token)
                self._fold_again()
            case "NICK", [nick, *_] if is_mine and nick:
                self.nick = nick
            case "CHGHOST", [user, host] if is_mine:
                self.user, self.host = user, host
            case ("311", [_, nick, user, host, *_]) | ("352", [_, _, user, host, _, nick, *_]):
                if self.is_me(nick):
                    self.user, self.host = user, host
            case "396", [_, shown, *_]:
                user, _, self.host = shown.rpartition("@")
                self.user = user or self.user
            case "900", [_, shown, *_] if "@" in shown:
                self.host = self.host or shown.rpartition("@")[2]

    def _update_channels(self, line: Line) -> None:
        sender = line.sender
        match line.command, line.params:
            case "JOIN", [name, *_] if name:
                if self.is_me(sender):
                    self._channels.setdefault(self._fold(name), _Channel(name))
                self._channel(name).members[self._fold(sender)] = _Member(sender)
            case "PART", [name, *_]:
                self._remove(name, sender)
            case "KICK", [name, nick, *_]:
                self._remove(name, nick)
            case "QUIT", _:
                for channel in self._channels.values():
                    channel.members.pop(self._fold(sender), None)
            case "NICK", [nick, *_] if nick:
                self._rename(sender, nick)
            case ("TOPIC", [name, topic]) | ("332", [_, name, topic]):
                self._channel(name).topic = topic
            case "331", [_, name, *_]:
                self._channel(name).topic = ""
            case "MODE", [name, *words]:
                self._change_modes(name, words)
            case "324", [_, name, *words]:
                self._channel(name).modes.clear()
                self._change_modes(name, words)
            case "353", [_, *_, name, entries]:
                self._add_members(self._channel(name), entries)

    def _fold_again(self) -> None:
        self._channels = {self._fold(each.name): each for each in self._channels.values()}
        for channel in self._channels.values():
            channel.members = {self._fold(each.nick): each for each in channel.members.values()}

    def _remove(self, channel: str, nick: str) -> None:
        self._channel(channel).members.pop(self._fold(nick), None)
        if self.is_me(nick):
            self._channels.pop(self._fold(channel), None)

    def _rename(self, old: str, new: str) -> None:
        for channel in self._channels.values():
            if member := channel.members.pop(self._fold(old), None):
                member.nick = new
                channel.members[self._fold(new)] = member

    def _add_members(self, channel: _Channel, entries: str) -> None:
        ranks = self.features.ranks
        for entry in entries.split(" "):
            mask = entry.lstrip("".join(ranks))
            if nick := mask.partition("!")[0]:
                member = channel.members.setdefault(self._fold(nick), _Member(nick))
                member.modes.update(ranks[sign] for sign in entry.removesuffix(mask))

    def _change_modes(self, name: str, words: Sequence[str]) -> None:
        modes = self._channel(name).modes
        for is_set, letter, argument in self.features.mode_changes(words):
            if letter in self.features.ranks.values():
                held = self._member(name, argument).modes
                (held.add if is_set else held.discard)(letter)
            elif not is_set:
                modes.pop(letter, None)
            elif letter not in self.features.list_modes:
                modes[letter] = argument
