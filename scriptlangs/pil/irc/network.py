"""The client's side of the protocol: registering, choosing a nick, joining and rejoining."""

import re
import threading
from collections.abc import Iterable
from queue import Empty, SimpleQueue
from typing import NamedTuple

from scriptlangs.core import encodings
from scriptlangs.core.errors import UsageError
from scriptlangs.core.run.outcomes import RunError
from scriptlangs.pil.irc import wire
from scriptlangs.pil.irc.connection import Connected, Connection, Disconnected, Endpoint, Event
from scriptlangs.pil.irc.lines import Line, flatten, parse
from scriptlangs.pil.irc.outbox import Outbox
from scriptlangs.pil.irc.roster import Roster
from scriptlangs.pil.irc.screen import Screen, harmless

_NICK_INVALID = "432"
_NICK_REFUSED = (_NICK_INVALID, "433", "436", "437")
_MAX_NICK_ATTEMPTS = 30


class Message(NamedTuple):
    """A line from the server, as a callback gets it."""

    command: str
    text: str
    audience: str | None
    depth: int


class Network:
    def __init__(
        self, endpoint: Endpoint, nick: str, password: str, channels: Iterable[str], screen: Screen
    ) -> None:
        if not re.fullmatch(r"[^\0-\x20:#,][^\0-\x20,]{0,99}", nick):
            raise UsageError(f"{nick!r} cannot be a nick")
        if len(encodings.encode(password)) > 500 or flatten(password) != password:
            raise UsageError("the password is too long, or holds a line end")
        self.roster = Roster(endpoint.host, nick)
        self.address = ""
        self.is_ready = False
        # Set when an event is posted; whoever else has news for the main thread may set it too.
        self.news = threading.Event()
        # Why the client cannot go on, if it cannot.
        self.failure: str | None = None
        self.is_leaving = self.has_left = False
        self._endpoint = endpoint
        self._screen = screen
        self._nick = nick
        self._password = password
        self._nick_attempts = 0
        self.was_welcomed = False
        self._last_error = ""
        # The channels to be in after connecting, and the keys that were given for any.
        self._channels: list[str] = []
        self._keys: dict[str, str] = {}
        for option in channels:
            if not re.fullmatch(r"[^\0-\x20:][^\0-\x20]{0,99}( [^\0-\x20]{1,99})?", option):
                raise UsageError(f"--join takes '#channel' or '#channel key', not {option!r}")
            self._channels += self._note_keys(*option.split(" "))
        self.audience = next(iter(self._channels), "")
        self._events: SimpleQueue[Event] = SimpleQueue()
        self._connection = Connection(endpoint, self._post)
        self.outbox = Outbox(self._connection)

    @property
    def nick(self) -> str:
        return self.roster.nick

    @property
    def has_events(self) -> bool:
        return not self._events.empty()

    def start(self) -> None:
        self._screen.status(f"connecting to {self._endpoint}")
        self._connection.start()

    def close(self) -> None:
        self._connection.close(b"QUIT")

    def is_channel(self, name: str) -> bool:
        return self.roster.features.is_channel(name)

    def join(self, names: str, keys: str, depth: int) -> None:
        channels = self._note_keys(names, keys)
        self.outbox.send([self._join_line(channel) for channel in channels], depth)
        self.audience = channels[-1]

    def leave(self, reason: str) -> None:
        self.is_leaving = True
        text = wire.split(encodings.encode(flatten(reason)), 400)[0]
        self._connection.send_at_once(b"QUIT :" + text if text else b"QUIT")

    def absorb(self) -> Message | None:
        """Deal with the next event, if there is one. Gives the message if it was one."""
        try:
            event = self._events.get_nowait()
        except Empty:
            return None
        if isinstance(event, bytes):
            return self._receive(event)
        if isinstance(event, Connected):
            self._register(event)
        else:
            self._disconnected(event)
        return None

    def _post(self, event: Event) -> None:
        self._events.put(event)
        self.news.set()

    def _note_keys(self, names: str, keys: str = "") -> list[str]:
        listed = [name for name in names.split(",") if name] or ["#"]
        channels = [name if name[0] in "#&+!" else f"#{name}" for name in listed]
        for channel, key in zip(channels, keys.split(","), strict=False):
            if key:
                wire.line(f"JOIN {channel} {key}")  # refuses a key that could not be sent again
                self._keys[channel.lower()] = key
        return channels

    def _join_line(self, channel: str) -> bytes:
        return wire.line(f"JOIN {channel} {self._keys.get(channel.lower(), '')}".rstrip())

    def _register(self, event: Connected) -> None:
        self.address, self._nick_attempts, self._last_error = event.address, 0, ""
        user = re.sub("[^A-Za-z0-9]", "", self._nick)[:9] or "pil"
        self._connection.send_at_once(
            *([b"PASS :" + encodings.encode(self._password)] if self._password else []),
            # Without this, the list of names hides the voice of someone who is also an op.
            b"CAP REQ :multi-prefix",
            b"CAP END",
            wire.line(f"NICK {self._nick}"),
            wire.line(f"USER {user} 0 *", "scriptlangs"),
        )

    def _disconnected(self, event: Disconnected) -> None:
        reason = harmless(self._last_error or event.reason)
        self.is_ready, self._last_error = False, ""
        self.roster = Roster(self.roster.server, self.nick)
        if self.is_leaving:
            self.has_left = True
        elif not self.was_welcomed:
            self.failure = self.failure or f"cannot connect to {self._endpoint}: {reason}"
        else:
            self._screen.status(f"disconnected: {reason}; trying again in {event.delay:g} s")

    def _receive(self, data: bytes) -> Message | None:
        if not (line := parse(data, self.roster.server)):
            return None
        if line.command == "PONG" and line.params and self.outbox.hear_pong(line.params[-1]):
            return None
        sender = line.sender
        is_mine = self.roster.is_me(sender)
        self._screen.incoming(line, sender)
        self.roster.update(line)
        try:
            self._react(line, is_mine)
        except RunError as error:  # the server gave a name too long to send back
            self._screen.error(error)
        depth = self.outbox.reply_depth if is_mine or line.command.isdigit() else 0
        return Message(line.command, line.text, self._audience_of(line, sender), depth)

    def _audience_of(self, line: Line, sender: str) -> str | None:
        if line.command.isdigit() or not line.params:
            return None
        channel = self.roster.features.channel_of(line.params[0])
        if channel and line.command not in ("QUIT", "ERROR"):
            return channel
        return sender if line.command in ("PRIVMSG", "NOTICE") else None

    def _react(self, line: Line, is_mine: bool) -> None:
        features = self.roster.features
        match line.command, line.params:
            case "001", _ if not self.is_ready:
                self.is_ready = self.was_welcomed = True
                self.outbox.reset()
                self._connection.release([self._join_line(each) for each in self._channels])
            case code, words if code in _NICK_REFUSED and not self.is_ready:
                self._try_another_nick(code, words[-1] if words else code)
            case "ERROR", [*_, reason]:
                self._last_error = reason
            case "NICK", [nick] if is_mine:
                self._nick = nick
            case "NICK", [nick] if features.same(line.sender, self.audience):
                self.audience = nick
            case "JOIN", [channel, *_] if is_mine:
                if not any(features.same(channel, each) for each in self._channels):
                    self._channels.append(channel)
                self.audience = self.audience or channel
                self.outbox.ask(wire.line(f"MODE {channel}"))
            case "PART", [channel, *_] if is_mine:
                self._forget(channel)
            case "KICK", [channel, nick, *_] if self.roster.is_me(nick):
                self._forget(channel)
            case "MODE", [channel, *words]:
                for is_set, letter, key in features.mode_changes(words):
                    if is_set and letter == "k" and key:
                        self._keys[channel.lower()] = key

    def _forget(self, channel: str) -> None:
        same = self.roster.features.same
        self._channels = [each for each in self._channels if not same(each, channel)]
        if same(self.audience, channel):
            self.audience = next(iter(self._channels), "")

    def _try_another_nick(self, code: str, reason: str) -> None:
        self._nick_attempts += 1
        attempts = self._nick_attempts
        is_hopeless = attempts > _MAX_NICK_ATTEMPTS or (code == _NICK_INVALID and attempts == 1)
        if is_hopeless and not self.was_welcomed:
            self.failure = f"the server refuses the nick {self._nick}: {harmless(reason)}"
        elif attempts <= _MAX_NICK_ATTEMPTS:
            # Every server takes nine characters.
            nick = f"{self._nick}_" if attempts == 1 else f"{self._nick[:7]}{attempts}"
            self._connection.send_at_once(wire.line(f"NICK {nick}"))
