"""The main loop: takes turns between the server and the user's lines."""

import re
import threading
import time
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import BinaryIO

from scriptlangs.core import encodings
from scriptlangs.core.run.outcomes import Abort, RunError
from scriptlangs.core.run.streams import is_terminal, open_input
from scriptlangs.pil.irc.runner import Runner

_POLL_SECONDS = 0.25
_FAREWELL_SECONDS = 5.0
_READ_AHEAD = 1_000
# How long a piped line waits for a script that breathes, which may never end.
_GRACE_SECONDS = 5.0
# How long a batch that ends in /quit waits for a lost connection to come back.
_OUTAGE_SECONDS = 20.0

# These need no server, and a callback must be in place before the first message arrives.
_SETTING_UP = re.compile(
    r"/(callback|addscript|extractscript|newwindow|set|scripts|help)( |$)|\s*$", re.IGNORECASE
)
_QUIT = re.compile(r"/quit( |$)", re.IGNORECASE)
_JOIN = re.compile(r"/(quote +)?join ", re.IGNORECASE)


class _Leave(BaseException):
    """Ends the scripts that are breathing, so that the client can quit."""


class Client:
    """Lines typed at a terminal are carried out at once.

    Those from a pipe or an option are a batch: each waits until the server has answered the
    commands before it, so that a script sees the channel that the line above it joined.
    """

    def __init__(self, runner: Runner, keyboard: BinaryIO) -> None:
        self._runner = runner
        self._network = runner.network
        self._commands = runner.commands
        self._keyboard = keyboard
        self._is_interactive = is_terminal(keyboard)
        self._batch: deque[str] = deque()
        self._typed: deque[str] = deque()
        # Whether the next line of the batch came along with the one that is being carried out.
        self._next_must_wait = False
        self._grace_ends: float | None = None
        self._last_ready = 0.0
        runner.on_breathe = self._breathe

    def run(self, first_lines: Iterable[str]) -> None:
        """Returns after /quit.

        Raises `RunError` if the server never lets the client in, or a batch was not delivered.
        """
        self._batch += first_lines
        threading.Thread(target=self._read, daemon=True).start()
        try:
            self._network.start()
            while self._commands.quit_reason is None:
                self._turn()
            self._finish(self._commands.quit_reason)
        finally:
            self._network.close()

    def _turn(self) -> None:
        self._network.news.clear()
        self._grace_ends = None
        try:
            self._take_lines(set_up_only=True)
            self._runner.catch_up()
            self._take_lines(set_up_only=False)
        except _Leave:
            return
        except KeyboardInterrupt:
            if not self._is_interactive:
                raise
            self._runner.screen.status("interrupted")
        if self._network.failure:
            raise RunError(self._network.failure)
        self._give_up_job()
        if self._commands.quit_reason is None:
            self._network.news.wait(_POLL_SECONDS)

    def _give_up_job(self) -> None:
        """A bot waits for its server for ever, but a one-off job has to end."""
        now = time.monotonic()
        if self._network.is_ready or not self._network.was_welcomed:
            self._last_ready = now
        elif now - self._last_ready > _OUTAGE_SECONDS and not self._is_interactive:
            lines = list(self._batch)
            if ends := [index for index, line in enumerate(lines) if _QUIT.match(line)]:
                self._network.deliveries.unsent += ends[0]
                self._commands.quit_reason = ""

    def _take_lines(self, set_up_only: bool) -> None:
        while self._batch and self._commands.quit_reason is None:
            if not self._may_run(self._batch[0], set_up_only):
                break
            line = self._batch.popleft()
            self._next_must_wait = bool(self._batch)
            try:
                self._runner.type_line(line)
            finally:
                self._next_must_wait = False
        self._take_typed_lines()

    def _may_run(self, line: str, set_up_only: bool) -> bool:
        network = self._network
        if network.is_ready:
            needs_login = network.channels.wait_for_login or _JOIN.match(line)
            is_held = set_up_only or (network.is_logging_in and needs_login)
            return not is_held and network.outbox.is_settled()
        return bool(_SETTING_UP.match(line) or (network.was_welcomed and _QUIT.match(line)))

    def _take_typed_lines(self) -> None:
        while self._typed and self._commands.quit_reason is None:
            self._runner.type_line(self._typed.popleft())

    def _breathe(self) -> None:
        if self._batch_is_overdue():
            self._take_lines(set_up_only=False)
        self._take_typed_lines()
        if self._commands.quit_reason is not None:
            raise _Leave

    def _batch_is_overdue(self) -> bool:
        if not self._batch or self._next_must_wait:
            self._grace_ends = None
            return False
        now = time.monotonic()
        self._grace_ends = self._grace_ends or now + _GRACE_SECONDS
        return now >= self._grace_ends

    def _finish(self, reason: str) -> None:
        """Let the waiting lines go out and their answers come in, then say goodbye."""
        network = self._network
        self._runner.on_breathe = lambda: None
        while network.is_ready and not network.outbox.is_settled(messages_too=True):
            self._wait_for_server()
        network.deliveries.unsent += (unsent := network.outbox.drop())
        if network.is_ready:
            self._leave(reason)
        failures = network.deliveries.failures()
        if refused := network.channels.refused:
            failures.append(f"channels that were not joined: {' '.join(refused)}")
        if failures and (unsent or not self._is_interactive):
            raise RunError(self._runner.screen.showable("; ".join(failures)))

    def _leave(self, reason: str) -> None:
        network, outbox = self._network, self._network.outbox
        network.leave(reason)
        deadline = time.monotonic() + _FAREWELL_SECONDS
        while not network.has_left and (time.monotonic() < deadline or not outbox.is_settled()):
            self._wait_for_server()
        network.deliveries.lost(outbox.unanswered, network.roster.features)

    def _wait_for_server(self) -> None:
        self._network.news.wait(_POLL_SECONDS)
        self._network.news.clear()
        self._runner.catch_up()
        if self._network.failure:
            raise RunError(self._network.failure)

    def _read(self) -> None:
        """In a thread of its own. Only the end of a terminal's input ends the client."""
        lines = self._typed if self._is_interactive else self._batch
        with suppress(Abort, ValueError):
            for line in _lines(self._keyboard):
                while len(lines) > _READ_AHEAD:
                    time.sleep(_POLL_SECONDS)
                lines.append(line)
                self._network.news.set()
        if self._is_interactive:
            lines.append("/quit")
            self._network.news.set()


def _lines(stream: BinaryIO) -> Iterator[str]:
    reader = open_input(stream, lambda blocking_call, heeds_limits=False: blocking_call())
    first = reader.readline()
    if encodings.is_wide(first):  # a saved file
        yield from encodings.unify_line_ends(encodings.decode(first + reader.read())[0]).split("\n")
        return
    while first:
        yield encodings.decode(first)[0].rstrip("\r\n")
        first = reader.readline()
