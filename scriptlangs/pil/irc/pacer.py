"""Decides when a line may go out.

A server answers in order. So the PONG to a PING placed among the lines, a mark, shows that those
before it have been dealt with, and that the replies which follow are to those after it. A server
works through a client's lines at its own speed, and disconnects one that gets too far ahead; so
only a few lines are ever left unanswered.
"""

import re
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from scriptlangs.pil.irc.outbox import Outbox, Outgoing

# With a mark, these stay within the 1,024 bytes that strict servers hold for a client.
_WINDOW_LINES, _WINDOW_BYTES = 10, 1_000
_MARK_BYTES = 24
_BURST_LINES = 5
_BYTES_PER_PAUSE = 200

_IDLE_SECONDS = 1.0
# How long a mark holds things up if the server has never answered one.
_FIRST_PATIENCE = 3.0
_ASK_AGAIN_SECONDS = 60.0
_GIVE_UP_SECONDS = 180.0

_PONG = re.compile(rb"(?:@\S* +)?(?::\S* +)?PONG(?: +\S+)? +:?pil-([0-9]{1,18})-[0-9]+ *", re.I)


class Answered(NamedTuple):
    """The replies since the last such event were to `lines`; the next are to lines of `depth`."""

    lines: Sequence[Outgoing]
    depth: int


class Excused(NamedTuple):
    lines: Sequence[Outgoing]


@dataclass
class _Mark:
    number: int
    lines: list[Outgoing]
    next_depth: int
    sent: float
    is_excused: bool = False


class Pacer:
    """Good for one connection, and used by its thread alone."""

    def __init__(
        self, outbox: Outbox, pace: float, post: Callable[[Answered | Excused], None]
    ) -> None:
        self._outbox = outbox
        self._pace = pace
        self._post = post
        self._marks: deque[_Mark] = deque()
        self._unmarked: list[Outgoing] = []
        self._count = self._depth = 0
        self._clock = self._last_sent = 0.0

    def unanswered(self) -> list[Outgoing]:
        return [*(line for mark in self._marks for line in mark.lines), *self._unmarked]

    def is_ignored(self, now: float) -> bool:
        marks = self._binding_marks()
        return bool(marks) and now - marks[0].sent > _GIVE_UP_SECONDS

    def hear(self, line: bytes) -> bool:
        """Whether the line answers a mark."""
        if not (pong := _PONG.fullmatch(line)):
            return False
        self._outbox.server_answers = True
        while self._marks and self._marks[0].number <= int(pong[1]):
            mark = self._marks.popleft()
            self._post(Answered(mark.lines, mark.next_depth))
        return True

    def take_due(self, now: float) -> list[bytes]:
        self._excuse(now)
        due: list[bytes] = []
        with suppress(IndexError):  # /drop may empty a queue at any moment
            while (queue := self._queue()) and self._has_room(queue[0]) and not self._delay(now):
                due += self._take(queue, now)
        if self._needs_mark(now):
            due.append(self._mark(now))
        return due

    def pause(self, now: float) -> float:
        """How long `take_due` may be left alone if nothing arrives and nothing is added."""
        return min(self._delay(now) or _IDLE_SECONDS, _IDLE_SECONDS)

    def _queue(self) -> deque[Outgoing]:
        outbox = self._outbox
        return outbox.first if outbox.is_held or outbox.first else outbox.waiting

    def _binding_marks(self) -> list[_Mark]:
        return [each for each in self._marks if self._outbox.server_answers or not each.is_excused]

    def _excuse(self, now: float) -> None:
        if not self._outbox.server_answers:
            for mark in self._binding_marks():
                if now - mark.sent >= _FIRST_PATIENCE:
                    mark.is_excused = True
                    self._post(Excused(mark.lines))

    def _has_room(self, line: Outgoing) -> bool:
        marks = self._binding_marks()
        lines = [*(each for mark in marks for each in mark.lines), *self._unmarked, line]
        size = sum(len(bytes(each.piece)) + 2 for each in lines) + len(marks) * _MARK_BYTES
        return len(lines) + len(marks) <= _WINDOW_LINES and size <= _WINDOW_BYTES

    def _delay(self, now: float) -> float:
        """Each line puts a clock forward, which may run only a few lines ahead of the real one.

        That is RFC 1459's flood control, for servers that punish speed instead of slowing down.
        """
        return max(self._clock - now - _BURST_LINES * self._pace, 0.0)

    def _take(self, queue: deque[Outgoing], now: float) -> list[bytes]:
        line, due = queue.popleft(), []
        # The client's nick or host may have grown while a message waited.
        *before, line.piece = line.piece.fit(self._outbox.line_size)
        if before:
            queue.extendleft([line, *(Outgoing(each, line.depth) for each in before[:0:-1])])
            line = Outgoing(before[0], line.depth)
        if line.depth not in (None, self._depth):
            self._depth = line.depth or 0
            due.append(self._mark(now))
        self._unmarked.append(line)
        self._last_sent = now
        if data := bytes(line.piece):
            self._clock = max(self._clock, now) + self._pace * (1 + len(data) / _BYTES_PER_PAUSE)
            due.append(data)
        return due

    def _needs_mark(self, now: float) -> bool:
        """Marks count against the server's limits too, so they are as few as can be."""
        if marks := self._binding_marks():
            return now - marks[-1].sent > _ASK_AGAIN_SECONDS
        if not self._unmarked:
            return False
        try:
            return not self._has_room(self._queue()[0])
        except IndexError:
            return self._outbox.is_awaited or now - self._last_sent >= _IDLE_SECONDS

    def _mark(self, now: float) -> bytes:
        self._count += 1
        self._marks.append(_Mark(self._count, self._unmarked, self._depth, now))
        self._unmarked = []
        self._outbox.is_awaited = False
        return f"PING :pil-{self._count}-{self._depth}".encode()
