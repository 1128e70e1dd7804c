"""The client's side of the protocol: from connecting, by way of the login, to its channels."""

import re
import threading
import time
from collections.abc import Iterable, Sequence
from queue import Empty, SimpleQueue
from typing import NamedTuple

from scriptlangs.core.encodings import decode_utf8, encode
from scriptlangs.core.run.outcomes import RunError
from scriptlangs.pil.irc import ctcp, nicks, secrets, wire
from scriptlangs.pil.irc.channels import Channels
from scriptlangs.pil.irc.connection import Connected, Connection, Disconnected, Endpoint, Event
from scriptlangs.pil.irc.deliveries import Deliveries
from scriptlangs.pil.irc.lines import Line, flatten, parse, readable
from scriptlangs.pil.irc.login import NICKSERV, Credentials, LoginFailed, Sasl, ServiceLogin
from scriptlangs.pil.irc.outbox import Outbox
from scriptlangs.pil.irc.pacer import Answered, Excused
from scriptlangs.pil.irc.roster import Roster
from scriptlangs.pil.irc.screen import Screen

_TICK_SECONDS = 0.5
# How long the joins wait for the server to name its types of channel, if they need those.
_TYPES_SECONDS = 5.0
# No CTCP reply is added to so many lines of the client's own.
_BUSY_LINES = 10


class Message(NamedTuple):
    """A line from the server, as a callback gets it."""

    command: str
    text: str
    audience: str | None
    depth: int


class Network:
    def __init__(
        self,
        endpoint: Endpoint,
        nick: str,
        credentials: Credentials,
        channels: Iterable[str],
        screen: Screen,
    ) -> None:
        self.credentials = credentials
        self.roster = Roster(endpoint.host, nick)
        self.outbox = Outbox()
        self.deliveries = Deliveries()
        self._nicks = nicks.Nicks(nick, self.roster, self.outbox)
        self.channels = Channels(channels, self.roster)
        self.address = ""
        self.is_ready = self.was_welcomed = self.is_leaving = self.has_left = False
        # Set when an event is posted; whoever else has news for the main thread may set it too.
        self.news = threading.Event()
        # Why the client cannot go on, if it cannot.
        self.failure: str | None = None
        self._endpoint = endpoint
        self._screen = screen
        self._account = credentials.account or nick
        self._sasl = Sasl(credentials, self._account)
        self._service_login = ServiceLogin()
        self._responder = ctcp.Responder()
        self._has_logged_in = self._is_hanging_up = False
        self._last_error = ""
        # How deep in a chain of scripts the command was that the server is now answering.
        self._reply_depth = 0
        self._next_tick = self._types_deadline = 0.0
        self._events: SimpleQueue[Event] = SimpleQueue()
        self._connection = Connection(endpoint, self.outbox, self._post)
        self._measure()

    @property
    def has_events(self) -> bool:
        return not self._events.empty() or time.monotonic() >= self._next_tick

    @property
    def is_logging_in(self) -> bool:
        return self._service_login.is_pending

    def start(self) -> None:
        self._screen.status(f"connecting to {self._endpoint}")
        self._connection.start()

    def close(self) -> None:
        self._connection.close(b"QUIT")

    def is_channel(self, name: str) -> bool:
        return self.roster.features.is_channel(name)

    def send(self, words: str, text: str | None, depth: int) -> None:
        data = wire.line(self._sendable(words), text and self._sendable(text))
        if line := parse(data):
            self._nicks.note_sent(line)
            self._measure()
        self._queue([wire.Piece(data)], depth)

    def message(self, command: str, target: str, text: str, depth: int) -> None:
        size = self.outbox.line_size
        self._queue(wire.messages(command, target, self._sendable(text), size), depth)

    def join(self, names: str, keys: str, depth: int) -> None:
        self._queue([wire.Piece(each) for each in self.channels.join(names, keys)], depth)

    def leave(self, reason: str) -> None:
        self.is_leaving = True
        text = wire.split(encode(flatten(self._sendable(reason))), 400)[0]
        self._connection.send_at_once(b"QUIT :" + text if text else b"QUIT")

    def absorb(self) -> Message | None:
        """Deal with the next event, if there is one. Gives the message if it was one."""
        try:
            event = self._events.get_nowait()
        except Empty:
            self._tick(time.monotonic())
            return None
        match event:
            case bytes():
                line = parse(event, self.roster.server)
                return self._receive(line) if line and not self._nicks.takes_reply(line) else None
            case Answered():
                self._reply_depth = event.depth
                self.outbox.close(event.lines)
                self.deliveries.answered(event.lines, self.roster.features)
            case Excused():
                self.outbox.excuse(event.lines)
            case Connected():
                self._register(event)
            case Disconnected():
                self._disconnected(event)
        return None

    def _post(self, event: Event) -> None:
        self._events.put(event)
        self.news.set()

    def _sendable(self, text: str) -> str:
        return readable(text) if "UTF8ONLY" in self.roster.features else text

    def _queue(self, pieces: Sequence[wire.Piece], depth: int) -> None:
        first = decode_utf8(bytes(pieces[0]))
        self._screen.secrets.learn(first)
        if self.is_ready and secrets.is_login(first):
            self._service_login.expect(time.monotonic())
            if self.outbox.is_held:  # a callback for the welcome logs in, ahead of the joins
                self._send_own(map(bytes, pieces))
                return
        self.outbox.send(pieces, depth)

    def _send_own(self, lines: Iterable[bytes]) -> None:
        for line in lines:
            self.outbox.send_own(line)

    def _measure(self) -> None:
        """A server relays a message with `:nick!user@host ` in front, and cuts what is too long."""
        roster, features = self.roster, self.roster.features
        nick = max(len(encode(each)) for each in self._nicks.candidates)
        user, host = len(encode(roster.user)), len(encode(roster.host))
        if not user:
            user = features.length("USERLEN", 19) + len("~")
            host = max(host, features.length("HOSTLEN", 64))
        self.outbox.line_size = wire.MAX_LINE - (len(":!@ ") + nick + user + host)

    def _tick(self, now: float) -> None:
        """What waits for a time, or for the callbacks of the welcome."""
        self._next_tick = now + _TICK_SECONDS
        if not self.is_ready or self.is_leaving:
            return
        if self._service_login.has_run_out(now) and self.outbox.is_held:
            self._screen.status("the login has not been confirmed; going on without it")
        lacks_types = self.channels.wait_for_types and now < self._types_deadline
        if self.outbox.is_held and not (self.is_logging_in or lacks_types):
            self._has_logged_in = True
            self._send_own([*self.channels.join_all(), b""])
            self.outbox.release()
        self._nicks.poll(now)

    def _register(self, event: Connected) -> None:
        self.address = event.address
        password, nick = self.credentials.server_password, self._nicks.wanted
        user = re.sub("[^A-Za-z0-9]", "", nick)[:9] or "pil"
        self._connection.send_at_once(
            b"CAP LS 302",
            *([wire.line("PASS", password)] if password else []),
            wire.line(f"NICK {nick}"),
            wire.line(f"USER {user} 0 *", "scriptlangs"),
        )

    def _disconnected(self, event: Disconnected) -> None:
        reason = self._last_error or event.reason
        self.outbox.hold()
        self.outbox.close(event.unanswered)
        # From a server that never answers a mark, hanging up after QUIT is the only answer.
        is_confirmed = self.is_leaving and not self.outbox.server_answers
        if is_confirmed:
            self.deliveries.answered(event.unanswered, self.roster.features)
        elif lost := self.deliveries.lost(event.unanswered, self.roster.features):
            self._screen.status(f"lines that may not have arrived: {lost}")
        self._start_over()
        if self.is_leaving:
            self.has_left = True
        elif not self.was_welcomed:
            self._fail(f"cannot connect to {self._endpoint}: {reason}")
        else:
            self._screen.status(f"disconnected: {reason}; trying again in {event.delay:g} s")
            self._connection.resume()

    def _start_over(self) -> None:
        self.is_ready = self._is_hanging_up = False
        self._last_error, self._reply_depth = "", 0
        self.roster = Roster(self.roster.server, self.roster.nick)
        self.channels.start_over(self.roster)
        self._nicks.start_over(self.roster)
        self._sasl = Sasl(self.credentials, self._account)
        self._service_login = ServiceLogin()
        self._measure()

    def _fail(self, reason: str) -> None:
        self.failure = self.failure or self._screen.showable(reason)

    def _receive(self, line: Line) -> Message | None:
        if self._is_hanging_up:
            return None
        is_mine = self.roster.is_me(line.sender)
        self._screen.incoming(line, self.roster.features)
        self.roster.update(line)
        if self.is_ready:
            self.deliveries.hear(line)
        try:
            self._react(line, is_mine)
        except LoginFailed as failure:
            self._login_failed(f"the login has failed: {failure}")
        except RunError as error:  # the server gave a name too long to send back
            self._screen.error(error)
        self._measure()
        if self._is_hanging_up or self.failure:
            return None
        depth = self._reply_depth if is_mine or line.command.isdigit() else 0
        # NickServ repeats a new password, and a callback may keep a log.
        text = (
            self._screen.secrets.hide(line.text) if line.sender.lower() == NICKSERV else line.text
        )
        return Message(line.command, text, self._audience_of(line), depth)

    def _audience_of(self, line: Line) -> str | None:
        if line.command.isdigit() or line.command in ("QUIT", "ERROR") or not line.params:
            return None
        is_message = line.command in ("PRIVMSG", "NOTICE")
        return self.roster.features.channel_of(line.params[0]) or (
            line.sender if is_message else None
        )

    def _react(self, line: Line, is_mine: bool) -> None:
        now = time.monotonic()
        if replies := self._sasl.hear(line):
            self._connection.send_at_once(*replies)
        self.channels.hear(line, is_mine)
        self._nicks.hear(line, is_mine, now)
        match line.command, line.params:
            case "001", _ if not self.is_ready:
                self._welcomed(now)
            case code, words if code in nicks.REFUSED and not self.is_ready:
                self._try_another_nick(code, words[-1] if words else code)
            case "ERROR", [*_, reason]:
                self._last_error = reason
            case _ if not self.is_ready:
                pass
            case "JOIN", [channel, *_] if is_mine:
                self.outbox.send_own(wire.line(f"MODE {channel}"))
            case "PRIVMSG", [_, text] if request := ctcp.read(text):
                self._answer(request, line.sender, now)
            case _ if self._service_login.hear(line, self.roster):
                self._next_tick = 0.0
                self._nicks.note_login()
                if not self.outbox.is_held:
                    self._send_own(self.channels.try_again())

    def _welcomed(self, now: float) -> None:
        self.is_ready = self.was_welcomed = True
        self._next_tick, self._types_deadline = 0.0, now + _TYPES_SECONDS
        if self.credentials.method == NICKSERV:
            account = "" if self.roster.is_me(self._account) else f"{self._account} "
            text = f"IDENTIFY {account}{self.credentials.password}"
            self.outbox.send_own(wire.line("PRIVMSG NickServ", text))
            self._service_login.expect(now)

    def _login_failed(self, reason: str) -> None:
        """Once it has worked, the services are more likely away than the password wrong."""
        if self.credentials.method and not self._has_logged_in:
            self._fail(reason)
        elif self.is_ready:
            self._screen.status(reason)
        else:
            self._is_hanging_up, self._last_error = True, reason
            self._connection.hang_up()

    def _answer(self, request: ctcp.Ctcp, sender: str, now: float) -> None:
        is_busy = len(self.outbox.first) >= _BUSY_LINES
        if not is_busy and (reply := self._responder.reply(request, now)):
            line = wire.line(f"NOTICE {wire.word(sender)}", str(reply))
            self.outbox.send_own(line, is_command=False)

    def _try_another_nick(self, code: str, reason: str) -> None:
        is_hopeless = code == nicks.INVALID and not (self._nicks.has_stand_in or self.was_welcomed)
        if not is_hopeless and (line := self._nicks.stand_in()):
            self._connection.send_at_once(line)
        elif self.was_welcomed:
            self._connection.hang_up()
        else:
            self._fail(f"the server refuses the nick {self._nicks.wanted}: {reason}")
