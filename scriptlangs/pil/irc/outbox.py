"""Outgoing lines, and what the server's answers to them mean.

A server answers in order. So the PONG to a PING placed among the lines shows that those before it
have been dealt with, and that the replies which follow are to those after it.
"""

import time
from collections.abc import Sequence

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.pil.irc.connection import Connection

MAX_WAITING = 5_000

# How long to wait for a PONG from a server that has sent one before, and from one that has not.
_PATIENCE, _FIRST_PATIENCE = 20.0, 3.0


class Outbox:
    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        # How deep in a chain of scripts the command was that the server is now answering.
        self.reply_depth = 0
        self._depth = 0
        self._marks = 0
        self._awaited = 0
        self._answers_pings = False
        self._waiting_since: float | None = None
        self._sent_command = self._sent_message = False

    def reset(self) -> None:
        """A new connection has been welcomed."""
        self.reply_depth = self._awaited = 0
        self._sent_command = True
        self._connection.send_at_once(self._mark(0))
        self._connection.send([self._mark(0)])

    def send(self, lines: Sequence[bytes], depth: int = 0) -> None:
        if depth and self._connection.waiting + len(lines) > MAX_WAITING:
            raise RunError(
                f"more than {MAX_WAITING:,} lines would be waiting to be sent",
                "/drop discards those that wait",
            )
        if depth != self._depth:
            self._connection.send([self._mark(depth)])
        if lines[0].startswith((b"PRIVMSG ", b"NOTICE ")):
            self._sent_message = True
        else:
            self._sent_command = True
        self._connection.send(lines)

    def ask(self, question: bytes) -> None:
        """Send a question of the client's own, ahead of the lines that wait."""
        self._sent_command = True
        self._connection.send_next(question)

    def drop(self) -> int:
        """Discard the waiting lines, and count them."""
        dropped = self._connection.drop_waiting()
        self._awaited = 0
        self._connection.send([self._mark(0)])
        return sum(not line.startswith(b"PING ") for line in dropped)

    def hear_pong(self, token: str) -> bool:
        """Whether the PONG answers a PING of ours."""
        match token.split("-"):
            case ["pil", number, depth] if token.isascii() and (number + depth).isdigit():
                self._answers_pings = True
                self.reply_depth = int(depth[:3] or 0)
                if number == str(self._awaited):
                    self._awaited = 0
                return True
        return False

    def is_settled(self, messages_too: bool = False) -> bool:
        """Whether the server has answered all commands so far. Ask again until it has."""
        if self._awaited and not self._connection.waiting:
            now = time.monotonic()
            if self._waiting_since is None:
                self._waiting_since = now
            if now - self._waiting_since > (_PATIENCE if self._answers_pings else _FIRST_PATIENCE):
                self._awaited = 0
        if not self._awaited and (self._sent_command or (messages_too and self._sent_message)):
            self._sent_command = self._sent_message = False
            self._connection.send([self._mark(self._depth)])
            self._awaited, self._waiting_since = self._marks, None
        return not self._awaited

    def _mark(self, depth: int) -> bytes:
        self._depth = depth
        self._marks += 1
        return f"PING :pil-{self._marks}-{self._depth}".encode()
