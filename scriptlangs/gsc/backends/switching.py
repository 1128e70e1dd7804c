"""`--engine auto`: Python until the run proves long, and then the native engine.

Python works in *units*, a part or a block of input, and what a unit writes is held back. If time
runs out inside one, it is undone, and the native engine does it again.
"""

from collections.abc import Callable
from time import thread_time
from typing import TYPE_CHECKING

from scriptlangs.core.native import Unavailable
from scriptlangs.core.syntax.nodes import walk
from scriptlangs.gsc.backends.python.engine import Outlet, PythonEngine
from scriptlangs.gsc.io.inputs import Input
from scriptlangs.gsc.io.reader import Block, Reader
from scriptlangs.gsc.io.sinks import DiffSink, Sink
from scriptlangs.gsc.state import Run, State, Twin
from scriptlangs.gsc.tree import Part, Script

if TYPE_CHECKING:
    from scriptlangs.gsc.backends.native.engine import NativeEngine

# Python gets about as long as the native engine takes to start, or input that takes that long.
PATIENCE_SECONDS = 0.03
_SECONDS_A_NODE = 0.0001
LARGE_INPUT = 1 << 18
MANY_LINES = 3000
_STEPS_BETWEEN_LOOKS = 200


def patience(script: Script) -> float:
    """A long script takes longer to compile."""
    return PATIENCE_SECONDS + _SECONDS_A_NODE * sum(1 for _ in walk(*script.roots))


class _TimeIsUp(BaseException):
    pass


class _Probation(Outlet):
    """`may_go_on` is asked once time is up."""

    def __init__(self, seconds: float, may_go_on: Callable[[], bool]) -> None:
        self.time_left = seconds
        self._may_go_on = may_go_on
        self._held: list[tuple[Callable[[bytes], object], bytes]] | None = None
        self._started = 0.0

    def attempt(self, unit: Callable[[], object], can_be_undone: bool) -> bool:
        self._held, self._started = [] if can_be_undone else None, thread_time()
        try:
            unit()
        except _TimeIsUp:
            self._held = None
            return False
        finally:
            self.time_left -= thread_time() - self._started
            self.settle()
        return True

    def send(self, write: Callable[[bytes], object], data: bytes) -> None:
        if self._held is None:
            write(data)
        else:
            self._held.append((write, data))
            if len(data) > 10_000 or not len(self._held) % _STEPS_BETWEEN_LOOKS:
                self.refuel()

    def settle(self) -> None:
        held, self._held = self._held, None
        for write, data in held or ():
            write(data)

    def refuel(self) -> int:
        if self._held is not None and thread_time() - self._started > self.time_left:
            if not self._may_go_on():
                raise _TimeIsUp
            self.settle()
        return _STEPS_BETWEEN_LOOKS


class SwitchingEngine:
    def __init__(
        self,
        script: Script,
        run: Run,
        state: State,
        make_python: Callable[[Outlet], PythonEngine],
        make_native: "Callable[[], NativeEngine]",
    ) -> None:
        self._script = script
        self._run = run
        self._state = state
        self._probation = _Probation(patience(script), lambda: not self._start_native())
        self._python = make_python(self._probation)
        self._make_native: Callable[[], NativeEngine] | None = make_native
        self._started: NativeEngine | None = None
        self._native: NativeEngine | None = None  # once it has taken over

    def _start_native(self) -> "NativeEngine | None":
        make, self._make_native = self._make_native, None
        try:
            self._started = make() if make else self._started
        except Unavailable:
            return None
        return self._started

    def _switch(self, state: State | None = None) -> None:
        if not self._native and (native := self._start_native()):
            native.restore(state or self._snapshot())
            self._native = native

    def _snapshot(self) -> State:
        state = State(self._python.variables())
        state.tables = {name: dict(table) for name, table in self._state.tables.items()}
        return state

    def _attempt(self, unit: Callable[[], object], may_switch: bool = True) -> bool:
        """Whether Python has done it. If not, the native engine has taken over."""
        run = self._run
        may_switch &= bool(self._make_native or self._started)
        if may_switch and self._probation.time_left <= 0:
            self._switch()
        if self._native:
            return False
        before, stop, status = self._snapshot() if may_switch else None, run.stop, run.status
        if self._probation.attempt(unit, may_switch):
            return True
        run.stop, run.status = stop, status
        self._switch(before)
        return False

    def run_part(self, part: Part) -> None:
        has_work = any(body.statements for body in self._script.parts[part])
        if has_work and not self._attempt(lambda: self._python.run_part(part)):
            assert self._native
            self._native.run_part(part)

    def read(self, input: Input, sink: Sink) -> None:
        if not sink.is_diff and (input.reader.size or 0) > LARGE_INPUT:
            self._switch()
        while not (self._native or self._run.stop) and (block := input.read()):
            self._process(input, block, sink)
        if self._native:
            self._native.read(input, sink)

    def _process(self, input: Input, block: Block, sink: Sink) -> None:
        before = input.next_line, input.usual_ending, input.is_dropping_gap
        if len(block.data) > LARGE_INPUT or block.data.count(b"\n") > MANY_LINES:
            self._probation.time_left = 0
        if not self._attempt(lambda: self._python.process(input, block, sink), not sink.is_diff):
            input.next_line, input.usual_ending, input.is_dropping_gap = before
            input.leave(block, block.data, is_wanted=False)

    def twin(self, run: Run) -> Twin | None:
        self._switch()
        return self._native and self._native.twin(run)

    def differ(self, reader: Reader) -> DiffSink:
        """A file's diff is made by one engine."""
        if reader.size is None or reader.size > LARGE_INPUT or self._probation.time_left <= 0:
            self._switch()
        return (self._native or self._python).differ(reader)
