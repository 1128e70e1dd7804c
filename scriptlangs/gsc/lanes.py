"""`-i` on many files at once, for a script that carries nothing from one to the next.

Each lane is a thread with an engine of its own. It prepares a file's replacement, and then waits
for that file's turn. So files change, messages show and errors count in the order of the files.
"""

import io
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from queue import Empty, SimpleQueue
from typing import BinaryIO, cast

from scriptlangs.core.run.context import Context
from scriptlangs.core.run.limits import POLL_SECONDS
from scriptlangs.gsc.io.in_place import Target
from scriptlangs.gsc.io.inputs import Input
from scriptlangs.gsc.state import Run, Twin, core_count

# Edits a file, and calls the last argument before it changes anything.
Edit = Callable[[Run, Twin, Target, Callable[[], None]], None]

_MAX_LANES = 8


class _Unwanted(BaseException):
    """The run has ended at an earlier file."""


class _Lane(Run):
    """It is its own standard error, and holds back what it is given."""

    def __init__(self, main: Run) -> None:
        outer, stderr = main.context, cast(BinaryIO, self)
        context = Context(io.BytesIO(), io.BytesIO(), stderr, outer.args, outer.policy)
        context.wants_warnings = outer.wants_warnings
        super().__init__(context, main.settings, {})
        self.status = main.status
        self._main = main
        self._held: list[Callable[[], object]] = []

    def write(self, data: bytes | memoryview) -> None:
        self._held.append(partial(self._main.context.stderr.write, bytes(data)))

    def flush(self) -> None:
        pass

    def warn_of_field(self, text: str, line: int) -> None:
        self._held.append(partial(self._warn_of_field, self.input, text, line))

    def _warn_of_field(self, input: Input | None, text: str, line: int) -> None:
        self._main.input = input
        self._main.warn_of_field(text, line)
        self._main.input = None

    def report(self) -> None:
        held, self._held = self._held, []
        for effect in held:
            effect()


class Lanes:
    def __init__(self, run: Run, make_twin: Callable[[Run], Twin | None]) -> None:
        """There are more lanes than cores, since they wait for the disk."""
        self._run = run
        count = min(core_count() + 2, _MAX_LANES)
        self._lanes: list[tuple[_Lane, Twin]] = []
        while len(self._lanes) < count and (twin := make_twin(lane := _Lane(run))):
            self._lanes.append((lane, twin))
        self._turns = threading.Condition()
        self._taken = self._done = 0
        self._failure: BaseException | None = None

    def __bool__(self) -> bool:
        return bool(self._lanes)

    def edit(self, targets: Sequence[Target], edit: Edit, on_done: Callable[[int], None]) -> None:
        """`on_done` is told now and then how many files are finished."""
        self._taken = self._done = 0
        # Not `join`: before Python 3.13, Ctrl-C in it makes a running thread pass for ended.
        ended: SimpleQueue[None] = SimpleQueue()

        def work(lane: _Lane, twin: Twin) -> None:
            self._work(lane, twin, targets, edit)
            ended.put(None)

        threads = [threading.Thread(target=work, args=each, daemon=True) for each in self._lanes]
        try:
            for thread in threads:
                thread.start()
            while self._done < len(targets) and not self._is_over:
                with suppress(Empty):
                    ended.get(timeout=POLL_SECONDS)
                on_done(self._done)
        except BaseException as error:
            self._failure = error
        with self._turns:
            self._turns.notify_all()
        for thread, (_, twin) in zip(threads, self._lanes, strict=True):
            while thread.is_alive():
                if self._is_over:
                    twin.interrupt()
                thread.join(POLL_SECONDS)
        if self._failure:
            raise self._failure

    @property
    def _is_over(self) -> bool:
        return bool(self._failure or self._run.stop)

    def _work(self, lane: _Lane, twin: Twin, targets: Sequence[Target], edit: Edit) -> None:
        while True:
            with self._turns:
                number, self._taken = self._taken, self._taken + 1
            if number >= len(targets) or self._is_over:
                return
            await_turn = partial(self._await_turn, lane, number)
            try:
                try:
                    edit(lane, twin, targets[number], await_turn)
                finally:
                    await_turn()
                self._run.stop, self._run.status = lane.stop, lane.status
            except _Unwanted:
                return
            except BaseException as error:
                self._failure = self._failure or error
            with self._turns:
                self._done += 1
                self._turns.notify_all()

    def _await_turn(self, lane: _Lane, number: int) -> None:
        with self._turns:
            self._turns.wait_for(lambda: self._done == number or self._is_over)
        if self._is_over:
            raise _Unwanted
        lane.report()
