"""Who is where: ircstates' picture of the server, and what scripts ask of it."""

from collections.abc import Iterable, Sequence
from contextlib import suppress

from ircstates.casemap import CaseMap
from ircstates.channel_user import ChannelUser
from ircstates.server import Server
from irctokens.line import Line, build

from scriptlangs.core.run.outcomes import RunError

# How ircstates fails on a line that is malformed, or that contradicts what it knows.
_MALFORMED = (LookupError, ValueError, ArithmeticError, OSError)


class Roster:
    """Good for one connection."""

    def __init__(self, name: str, nick: str) -> None:
        self.server = Server(name)
        self.server.nickname = nick
        self.fold = self.server.casefold
        self._members: dict[str, list[str]] = {}
        self._selected: dict[str, list[ChannelUser]] = {}

    def update(self, line: Line) -> None:
        self._members.clear()
        if line.command == "005":
            for feature in line.params[1:-1]:
                self._learn(feature)
        else:
            with suppress(*_MALFORMED):
                self.server.parse_tokens(line)

    def _learn(self, feature: str) -> None:
        """One at a time, since ircstates gives up on a line at the first that it does not know."""
        server = self.server
        if feature.startswith("CASEMAPPING="):
            server.isupport.casemapping = CaseMap.RFC1459 if "1459" in feature else CaseMap.ASCII
            server.nickname_lower = self.fold(server.nickname)
        elif not feature.endswith("\\"):  # which ircstates would read for ever
            with suppress(*_MALFORMED):
                server.parse_tokens(build("005", ["*", feature, ""]))

    def channel_variable(self, name: str, channel_name: str) -> str:
        channel = self.server.get_channel(channel_name)
        if channel is None:
            return ""
        if name == "topic":
            return channel.topic or ""
        if name == "members":
            return str(len(channel.users))
        modes = sorted(channel.modes.items())
        letters = "".join(letter for letter, _ in modes)
        return " ".join([f"+{letters}", *(value for _, value in modes if value)]) if modes else ""

    def members(self, channel: str) -> Sequence[str]:
        key = self.fold(channel)
        if key not in self._members:
            users = self._users(channel)
            self._members[key] = [users[nick].nickname for nick in sorted(users)]
        return self._members[key]

    def is_op(self, channel: str, nick: str) -> bool:
        ranks = self.server.isupport.prefix.modes
        above = ranks[: ranks.index("o")] if "o" in ranks else []
        return not self._modes(channel, nick).isdisjoint(["o", *above])

    def has_voice(self, channel: str, nick: str) -> bool:
        return "v" in self._modes(channel, nick)

    def select(self, channel: str, nicks: Iterable[str]) -> None:
        users = self._users(channel)
        chosen = {self.fold(nick): nick for nick in nicks}
        if absent := [nick for key, nick in chosen.items() if key not in users]:
            raise RunError(f"{absent[0]} is not in {channel}")
        self._selected[self.fold(channel)] = [users[key] for key in chosen]

    def selected(self, channel: str) -> Sequence[str]:
        """A selection follows a change of nick, and ends for someone who leaves."""
        users, chosen = self._users(channel), self._selected.get(self.fold(channel), ())
        return [each.nickname for each in chosen if users.get(each.nickname_lower) is each]

    def _users(self, name: str) -> dict[str, ChannelUser]:
        channel = self.server.get_channel(name)
        return channel.users if channel else {}

    def _modes(self, channel: str, nick: str) -> set[str]:
        user = self._users(channel).get(self.fold(nick))
        return user.modes if user else set()
