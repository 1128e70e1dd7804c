"""Takes an input through the workers, block by block, and keeps the results in order.

Blocks are handed out ahead, on the guess that each will be taken whole. Where one is not, because
a record goes on in the next or the script stops, the later ones go back to the reader.
"""

import threading
from collections import deque
from collections.abc import Callable

from scriptlangs.core.native.machine import Abandoned
from scriptlangs.core.run.outcomes import RunError
from scriptlangs.gsc.backends.native.protocol import LINE_ENDS, NOT_FORCED
from scriptlangs.gsc.backends.native.worker import Outcome, Worker
from scriptlangs.gsc.io.inputs import Input, reading
from scriptlangs.gsc.io.reader import Block, Span
from scriptlangs.gsc.state import Run

BLOCK_SIZE = 1 << 20
_WORTH_A_CREW = 1 << 17
_AHEAD = 2  # blocks for each worker
_MAX_CAUTION = 64
# Where a block has more keys than fit this, merging them costs more than a crew gains.
_MAX_SUMS = 1 << 16


class _Job:
    def __init__(
        self,
        worker: Worker,
        lines: Block | Span,
        input: Input,
        earlier: "_Job | None",
        is_file: bool,
    ) -> None:
        self.worker = worker
        self.lines = lines
        self.block = Block(b"", lines.is_final) if isinstance(lines, Span) else lines
        self.holds_last = not self.block.is_final
        self._path = input.path
        forced = input.forced_endings(self.block)
        self._forced = [*map(LINE_ENDS.index, forced)] if forced else [NOT_FORCED] * 2
        self.rest = self.next_line = 0
        self.usual_ending = LINE_ENDS.index(input.usual_ending)
        self.is_dropping_gap = input.is_dropping_gap
        self._first_line = input.next_line
        self._earlier = earlier
        self._is_file = is_file
        self.sums: bytes | None = None  # set it to have the block's own totals
        self._is_counted = threading.Event()
        self._guessed_next_line = 0
        self._spoils_later = False

    def give_back(self, input: Input, size: int | None, is_wanted: bool) -> None:
        """The last `size` bytes, or all."""
        lines = self.lines
        if isinstance(lines, Span):
            with reading(self._path):
                rest = lines.last_bytes(lines.size if size is None else size)
        else:
            rest = lines.data if size is None else lines.data[len(lines.data) - size :]
        input.leave(self.block, rest, is_wanted)

    def work(self) -> Outcome:
        try:
            outcome = self.worker.attempt(self._take, is_reading=True)
        except BaseException:
            self._spoils_later = True
            raise
        finally:
            self._is_counted.set()
        self._spoils_later = bool(self.rest or outcome.stop or outcome.fault)
        return outcome

    def _take(self) -> None:
        machine, block, earlier = self.worker.machine, self.block, self._earlier
        self._earlier = None
        if earlier and earlier._spoils_later:
            raise Abandoned
        machine.enter("start_work", True, self._is_file, 0)
        if self.sums is not None:
            machine.enter("clear_totals")
        if isinstance(self.lines, Span):
            with reading(self._path):
                size = self.lines.read_into(machine.inbox(self.lines.size))
        else:
            machine.send(block.data)
            size = len(block.data)
        newlines = machine.enter("survey", size)
        if earlier:
            earlier._is_counted.wait()
            self._first_line = earlier._guessed_next_line
        self._guessed_next_line = self._first_line + newlines
        self._is_counted.set()
        flags = block.is_final, self.holds_last, *self._forced, self.usual_ending
        machine.enter("take_block", self._first_line, *flags, self.is_dropping_gap)
        self.rest, self.next_line, self.usual_ending, is_dropping_gap = machine.results(4)
        self.is_dropping_gap = bool(is_dropping_gap)
        if self.sums is not None:
            machine.enter("export_totals")
            self.sums = machine.read(*machine.results(2))


class Pipeline:
    """`crew` gives the workers for a large input; a script with state has only the first.

    A crew without the first sums each block apart, and the first adds those sums up.
    """

    def __init__(
        self, run: Run, input: Input, is_file: bool, first: Worker, crew: Callable[[], list[Worker]]
    ) -> None:
        self._run = run
        self._input = input
        self._is_file = is_file
        self._first = first
        self._workers = deque([first])
        self._sums = bytearray()
        is_divisible = (
            run.settings.record != "file" and not 0 < (input.reader.size or 0) < BLOCK_SIZE
        )
        self._crew: Callable[[], list[Worker]] | None = crew if is_divisible else None
        self._jobs: deque[_Job] = deque()
        self._has_lines = run.settings.record in ("line", "csv")
        self._caution = self._wary_for = 0  # after a wrong guess, blocks go one at a time
        self._failure: RunError | None = None

    def run(self) -> None:
        while not self._run.stop:
            self._hand_out()
            if not self._jobs:
                break
            self._finish(self._jobs.popleft())
        self._merge_sums()
        if self._failure and not self._run.stop:
            raise self._failure

    def _hand_out(self) -> None:
        input, jobs = self._input, self._jobs
        while not self._failure:
            may_guess = jobs and self._is_likely_whole(jobs[-1].lines) and not self._wary_for
            most = _AHEAD * len(self._workers) if may_guess else 1
            if len(jobs) >= most or not (lines := self._read()):
                return
            if isinstance(lines, Block) and lines.is_final and jobs:
                # It needs to know how the line before it ended.
                input.leave(lines, lines.data, is_wanted=False)
                return
            job = _Job(self._workers[0], lines, input, jobs[-1] if jobs else None, self._is_file)
            has_more = isinstance(lines, Span) or input.reader.has_more
            job.holds_last &= not (self._is_likely_whole(lines) and has_more)
            job.sums = None if self._first in self._workers else b""
            self._workers.rotate()
            jobs.append(job)
            job.worker.machine.submit(job.work)

    def _is_likely_whole(self, lines: Block | Span) -> bool:
        return self._has_lines or isinstance(lines, Span)

    def _read(self) -> Block | Span | None:
        """It waits for input only when all output is written."""
        input = self._input
        if self._crew and input.reader.size_read > _WORTH_A_CREW:
            if self._jobs:
                return None
            self._merge_sums()
            self._workers, self._crew = deque(self._crew()), None
        try:
            return input.claim(BLOCK_SIZE) or input.read(BLOCK_SIZE, not self._jobs)
        except RunError as error:
            self._failure = error
            return None

    def _finish(self, job: _Job) -> None:
        input = self._input
        job.worker.finish()
        self._wary_for = max(self._wary_for - 1, 0)
        if job.rest or self._run.stop:
            self._caution = self._wary_for = min(2 * self._caution + 1, _MAX_CAUTION)
            while self._jobs:
                self._jobs.pop().give_back(input, None, is_wanted=False)
            for worker in self._workers:
                worker.machine.abandon()
        elif not self._wary_for:
            self._caution //= 2
        if job.next_line > input.next_line:  # else it only has what held when it was handed out
            input.next_line, input.is_dropping_gap = job.next_line, job.is_dropping_gap
            input.usual_ending = LINE_ENDS[job.usual_ending]
        job.give_back(input, job.rest, is_wanted=not self._run.stop)
        if job.sums:
            self._sums += job.sums
            if len(job.sums) > _MAX_SUMS:
                self._crew = lambda: [self._first]
            if len(self._sums) > BLOCK_SIZE:
                self._merge_sums()

    def _merge_sums(self) -> None:
        if self._sums:
            self._first.call("merge_totals", inbox=bytes(self._sums))
            self._sums.clear()
