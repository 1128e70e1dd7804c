"""The host without a network: it prints what a script does, and pretends a connection."""

from collections.abc import Sequence

from scriptlangs.core.run.streams import Output
from scriptlangs.pil.host import Host

_DEFAULTS = {"me": "guest", "server": "localhost", "host": "localhost", "ip": "127.0.0.1"}
_RFC1459 = bytes.maketrans(b"[]\\^", b"{}|~")


def fold(name: str) -> bytes:
    """The same for nicks or channels that differ only in letter case, as RFC 1459 defines it."""
    return name.encode("utf-8", "surrogatepass").lower().translate(_RFC1459)


class Channel:
    def __init__(self) -> None:
        self.topic = self.modes = ""
        self.members: Sequence[str] = ()
        self.selected: Sequence[str] = ()
        self.ops: set[bytes] = set()
        self.voices: set[bytes] = set()


class State:
    """`variables` has system variables by name, and `channels` is by folded name."""

    def __init__(self) -> None:
        self.variables = dict(_DEFAULTS)
        self.channels: dict[bytes, Channel] = {}


class OfflineHost(Host):
    def __init__(self, output: Output, state: State) -> None:
        self._write = output.write_text
        self._state = state

    def writeln(self, text: str) -> None:
        self._write(text + "\n")

    def command(self, line: str) -> None:
        self.writeln(line)

    def say(self, text: str) -> None:
        self.writeln(text)

    def variable(self, name: str) -> str | None:
        variables = self._state.variables
        if channel := self._state.channels.get(fold(variables.get("audience", ""))):
            count = str(len(channel.members))
            variables = {
                **variables,
                "topic": channel.topic,
                "mode": channel.modes,
                "members": count,
            }
        return variables.get(name)

    def members(self, channel: str) -> Sequence[str]:
        return self._channel(channel).members

    def selected(self, channel: str) -> Sequence[str]:
        return self._channel(channel).selected

    def is_op(self, channel: str, nick: str) -> bool:
        return fold(nick) in self._channel(channel).ops

    def has_voice(self, channel: str, nick: str) -> bool:
        return fold(nick) in self._channel(channel).voices

    def _channel(self, name: str) -> Channel:
        return self._state.channels.get(fold(name)) or Channel()
