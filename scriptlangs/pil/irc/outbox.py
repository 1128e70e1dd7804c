"""The lines that wait to be sent, and those that the server has yet to answer."""

from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.pil.irc.wire import MAX_LINE, Piece

MAX_WAITING = 5_000


@dataclass(eq=False)
class Outgoing:
    piece: Piece
    # How deep in a chain of scripts it was given; None for a line of the client's own.
    depth: int | None = None


class Outbox:
    """The main thread calls the methods. A `Pacer` empties the queues, in the socket's thread."""

    def __init__(self) -> None:
        # The client's own lines go first, and die with the connection.
        self.first: deque[Outgoing] = deque()
        self.waiting: deque[Outgoing] = deque()
        self.is_held = True
        # The longest message that the server can relay whole.
        self.line_size = MAX_LINE
        # Whether someone waits for the server's answers.
        self.is_awaited = False
        self.server_answers = False
        self.on_change: Callable[[], None] = lambda: None
        self._open_commands: set[Outgoing] = set()
        self._open_messages: set[Outgoing] = set()
        self._excused: set[Outgoing] = set()

    @property
    def unanswered(self) -> list[Outgoing]:
        return list(self._excused)

    def send(self, pieces: Sequence[Piece], depth: int) -> None:
        if depth and len(self.waiting) + len(pieces) > MAX_WAITING:
            raise RunError(
                f"more than {MAX_WAITING:,} lines would be waiting to be sent",
                "/drop discards those that wait",
            )
        lines = [Outgoing(piece, depth) for piece in pieces]
        self.waiting.extend(lines)
        is_message = pieces[0].opening.startswith((b"PRIVMSG ", b"NOTICE "))
        (self._open_messages if is_message else self._open_commands).update(lines)
        self.on_change()

    def send_own(self, line: bytes, is_command: bool = True) -> None:
        """Ahead of the lines that wait. An empty line only has the server's answer awaited."""
        self.first.append(outgoing := Outgoing(Piece(line)))
        if is_command:
            self._open_commands.add(outgoing)
        self.on_change()

    def release(self) -> None:
        self.is_held = False
        self.on_change()

    def hold(self) -> None:
        """The connection is lost."""
        self.is_held = True
        self.close(_empty(self.first))

    def drop(self) -> int:
        """Discard the waiting lines, and count them."""
        self.close(dropped := _empty(self.waiting))
        return len(dropped)

    def close(self, lines: Sequence[Outgoing]) -> None:
        """These are answered, or never will be."""
        for group in (self._open_commands, self._open_messages, self._excused):
            group.difference_update(lines)

    def excuse(self, lines: Sequence[Outgoing]) -> None:
        """Nothing waits for these any more, unless the server proves to answer after all."""
        self.close(lines)
        self._excused.update(lines)

    def is_settled(self, messages_too: bool = False) -> bool:
        """Whether the server has answered all commands so far. Ask again until it has."""
        is_open = (
            self._open_commands
            or (self.server_answers and self._excused)
            or (messages_too and self._open_messages)
        )
        if is_open and not self.is_awaited:
            self.is_awaited = True
            self.on_change()
        return not (is_open or self.is_held)


def _empty(queue: deque[Outgoing]) -> list[Outgoing]:
    taken = []
    with suppress(IndexError):  # the other thread may take the last one
        while True:
            taken.append(queue.pop())
    return taken
