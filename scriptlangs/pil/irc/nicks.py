"""The nick that the user wants: a stand-in while it is taken, and the way back to it."""

import math
import re

from scriptlangs.core.errors import UsageError
from scriptlangs.pil.irc import wire
from scriptlangs.pil.irc.lines import Line
from scriptlangs.pil.irc.outbox import Outbox
from scriptlangs.pil.irc.roster import Roster

INVALID = "432"
REFUSED = (INVALID, "433", "436", "437")

_MAX_ATTEMPTS = 30
_FIRST_POLL, _LONGEST_POLL = 2.0, 30.0
# A nick that the network took away, or reserves, is not fought over.
_RETREAT_SECONDS = 300.0


class Nicks:
    def __init__(self, nick: str, roster: Roster, outbox: Outbox) -> None:
        if not re.fullmatch(r"[^\0-\x20:#,][^\0-\x20,]{0,99}", nick):
            raise UsageError(f"{nick!r} cannot be a nick")
        self.wanted = nick
        self._outbox = outbox
        self.start_over(roster)
        # What the user has asked for since, and the server has not yet granted or refused.
        self._requested: list[str] = []

    @property
    def candidates(self) -> list[str]:
        """The nicks that the client may have by the time that a line arrives."""
        return [self._roster.nick, self._target, *self._requested]

    def start_over(self, roster: Roster) -> None:
        self._roster = roster
        self._attempts = 0
        self._next_poll, self._interval = 0.0, _FIRST_POLL
        self._is_polling = False
        self._user_polls = 0

    def stand_in(self) -> bytes | None:
        """Asks for another nick while registering; None when there is no point."""
        self._attempts += 1
        if self._attempts > _MAX_ATTEMPTS:
            return None
        # Every server takes nine characters.
        nick = f"{self.wanted}_" if self._attempts == 1 else f"{self.wanted[:7]}{self._attempts}"
        return wire.line(f"NICK {nick}")

    @property
    def has_stand_in(self) -> bool:
        return self._attempts > 0

    def note_sent(self, line: Line) -> None:
        match line.command, line.params:
            case "NICK", [nick, *_]:
                self._requested.append(nick)
            case "ISON", [_, *_]:
                self._user_polls += 1

    def takes_reply(self, line: Line) -> bool:
        """Whether the line answers `poll`, and so is nobody else's business."""
        if line.command != "303" or not line.params:
            return False
        if not self._is_polling:
            self._user_polls = max(self._user_polls - 1, 0)
            return False
        self._is_polling = False
        if not any(map(self._is_target, line.params[-1].split())):
            self._reclaim()
        return True

    def hear(self, line: Line, is_mine: bool, now: float) -> None:
        match line.command, line.params:
            case "001", [nick, *_]:
                # Without a refusal, another nick is the server's own choice.
                is_chosen = not (self.has_stand_in or self._is_target(nick))
                self._next_poll = math.inf if is_chosen else now + _FIRST_POLL
                if is_chosen and self.wanted.startswith(nick):
                    self.wanted = nick  # cut to the server's length
            case "NICK", [nick, *_] if is_mine:
                if self._settle_request(nick):
                    self.wanted = nick
                elif not self._is_target(nick):
                    self._next_poll = now + _RETREAT_SECONDS
            case "NICK", [nick, *_] if self._is_target(line.sender) and not self._is_target(nick):
                self._reclaim()
            case "QUIT", _ if not is_mine and self._is_target(line.sender):
                self._reclaim()
            case code, [_, nick, *_] if code in REFUSED:
                if not self._settle_request(nick) and code == INVALID:
                    self._next_poll = now + _RETREAT_SECONDS

    def poll(self, now: float) -> None:
        """The holder's leaving is seen only in a shared channel, so the server is asked too."""
        is_due = now >= self._next_poll and not (self._is_polling or self._user_polls)
        if is_due and not self._roster.is_me(self._target):
            self._interval = min(2 * self._interval, _LONGEST_POLL)
            self._next_poll, self._is_polling = now + self._interval, True
            self._outbox.send_own(wire.line(f"ISON {self._target}"), is_command=False)

    def note_login(self) -> None:
        """A nick that the network took away may now be allowed."""
        if self._next_poll < math.inf:
            self._next_poll = 0.0

    def _reclaim(self) -> None:
        if not self._roster.is_me(self._target):
            self._outbox.send_own(wire.line(f"NICK {self._target}"))

    @property
    def _target(self) -> str:
        return self._cut(self.wanted)

    def _cut(self, nick: str) -> str:
        return nick[: self._roster.features.length("NICKLEN", len(nick))]

    def _is_target(self, nick: str) -> bool:
        return self._roster.features.same(nick, self._target)

    def _settle_request(self, nick: str) -> bool:
        """Whether the user asked for this nick. Earlier requests have had their answers too."""
        for index, requested in enumerate(self._requested):
            if self._roster.features.same(self._cut(requested), self._cut(nick)):
                del self._requested[: index + 1]
                return True
        return False
