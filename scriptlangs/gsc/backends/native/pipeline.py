"""Takes an input through the workers, block by block, and keeps the results in order.

Blocks are handed out ahead, on the guess that each will be taken whole. Where one is not, because
a record goes on in the next or the script stops, the later ones go back to the reader.
"""

import threading
from collections import deque
from collections.abc import Callable

from scriptlangs.core.errors import RunError
from scriptlangs.core.native.machine import Abandoned
from scriptlangs.gsc.backends.native.protocol import LINE_ENDS
from scriptlangs.gsc.backends.native.worker import Outcome, Worker
from scriptlangs.gsc.io.inputs import Input
from scriptlangs.gsc.io.reader import Block
from scriptlangs.gsc.run import Run

BLOCK_SIZE = 1 << 20
_AHEAD = 2  # blocks for each worker
_MAX_CAUTION = 64


class _Job:
    def __init__(
        self, worker: Worker, block: Block, input: Input, earlier: "_Job | None", is_file: bool
    ) -> None:
        self.worker = worker
        self.block = block
        self.holds_last = not block.is_final
        self.rest = self.next_line = 0
        self.usual_ending = LINE_ENDS.index(input.usual_ending)
        self.is_dropping_gap = input.is_dropping_gap
        self._first_line = input.next_line
        self._earlier = earlier
        self._is_file = is_file
        self._is_counted = threading.Event()
        self._guessed_next_line = 0
        self._spoils_later = False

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
        machine.send(block.data)
        newlines = machine.enter("survey")
        if earlier:
            earlier._is_counted.wait()
            self._first_line = earlier._guessed_next_line
        self._guessed_next_line = self._first_line + newlines
        self._is_counted.set()
        flags = block.is_final, self.holds_last, block.had_cr, self.usual_ending
        machine.enter("take_block", self._first_line, *flags, self.is_dropping_gap)
        self.rest, self.next_line, self.usual_ending, is_dropping_gap = machine.results(4)
        self.is_dropping_gap = bool(is_dropping_gap)


class Pipeline:
    """`crew` gives the workers for a large input; a script with state has only the first."""

    def __init__(
        self, run: Run, input: Input, is_file: bool, first: Worker, crew: Callable[[], list[Worker]]
    ) -> None:
        self._run = run
        self._input = input
        self._is_file = is_file
        self._workers = deque([first])
        self._crew: Callable[[], list[Worker]] | None = crew
        self._jobs: deque[_Job] = deque()
        self._is_guessable = run.settings.record in ("line", "csv")
        self._caution = self._wary_for = 0  # after a wrong guess, blocks go one at a time
        self._failure: RunError | None = None

    def run(self) -> None:
        while not self._run.stop:
            self._hand_out()
            if not self._jobs:
                break
            self._finish(self._jobs.popleft())
        if self._failure and not self._run.stop:
            raise self._failure

    def _hand_out(self) -> None:
        input, jobs = self._input, self._jobs
        while not self._failure:
            most = _AHEAD * len(self._workers) if self._is_guessable and not self._wary_for else 1
            if len(jobs) >= most or not (block := self._read()):
                return
            if block.is_final and jobs:  # it needs to know how the line before it ended
                input.leave(block, block.data, is_wanted=False)
                return
            if self._crew and len(block.data) > BLOCK_SIZE // 2 and self._is_guessable:
                if jobs:
                    input.leave(block, block.data, is_wanted=False)
                    return
                self._workers, self._crew = deque(self._crew()), None
            job = _Job(self._workers[0], block, input, jobs[-1] if jobs else None, self._is_file)
            job.holds_last &= not (self._is_guessable and input.reader.has_more)
            self._workers.rotate()
            jobs.append(job)
            job.worker.machine.submit(job.work)

    def _read(self) -> Block | None:
        """It waits for input only when all output is written."""
        try:
            return self._input.read(BLOCK_SIZE, may_wait=not self._jobs)
        except RunError as error:
            self._failure = error
            return None

    def _finish(self, job: _Job) -> None:
        input, data = self._input, job.block.data
        job.worker.finish()
        self._wary_for = max(self._wary_for - 1, 0)
        if job.rest or self._run.stop:
            self._caution = self._wary_for = min(2 * self._caution + 1, _MAX_CAUTION)
            while self._jobs:
                later = self._jobs.pop()
                input.leave(later.block, later.block.data, is_wanted=False)
            for worker in self._workers:
                worker.machine.abandon()
        elif not self._wary_for:
            self._caution //= 2
        input.next_line, input.is_dropping_gap = job.next_line, job.is_dropping_gap
        input.usual_ending = LINE_ENDS[job.usual_ending]
        input.leave(job.block, data[len(data) - job.rest :], is_wanted=not self._run.stop)
