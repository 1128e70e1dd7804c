"""Runs a script, decides where it stops, and hands each stop to a front end."""

import sys
import time
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from types import FrameType
from typing import Literal, NamedTuple, TypeVar

from scriptlangs.core.debug.adapter import AdapterClass
from scriptlangs.core.debug.breakpoints import Breakpoint, Breakpoints, Location, refusal
from scriptlangs.core.debug.calls import Call, Standing, standing, standing_at_fault
from scriptlangs.core.debug.sites import Site, Sites
from scriptlangs.core.debug.values import Scope, Value
from scriptlangs.core.errors import ScriptError, UsageError
from scriptlangs.core.run import tracebacks
from scriptlangs.core.run.context import Context
from scriptlangs.core.run.driver import Driver
from scriptlangs.core.run.outcomes import Abort, Exit, RunError
from scriptlangs.core.syntax.source import Source

_T = TypeVar("_T")

Reason = Literal["entry", "step", "breakpoint", "finish", "interrupt", "error"]


class Stop(NamedTuple):
    """`calls` has the innermost first, and is never empty."""

    reason: Reason
    calls: Sequence[Call]
    remarks: Sequence[str] = ()
    breakpoints: Sequence[Breakpoint] = ()
    error: RunError | None = None
    returned: Value | None = None


class Resume(NamedTuple):
    """How to go on. `next`, `finish` and `until` are about the call with the index `call`.

    `until` runs to `location`, or without one to a later line. `detach` never stops again.
    After an error each of them ends the run.
    """

    how: Literal["continue", "step", "next", "finish", "until", "detach", "quit"]
    call: int = 0
    location: Location | None = None
    by_statement: bool = False  # a step may end within the line


# Called in the script's thread, which waits for it. The script's clock stands still meanwhile.
FrontEnd = Callable[[Stop], Resume]


class _Quit(BaseException):
    """Ends the run as a signal would: none of the script's own clean-up runs."""


class _Abandoned(BaseException):
    """Ends an evaluation."""


class Debugger:
    """It is also the adapter's `Probe`."""

    def __init__(
        self, adapter_class: AdapterClass, driver: Driver, source: Source, context: Context
    ) -> None:
        """Raises `CompileError`."""
        self.source = source
        self.sites = Sites()
        self.sites.files[source.filename] = source
        self.is_stopped = False
        self._context = context
        self._front_end: FrontEnd | None = None
        self._watched: set[int] = set()
        self._is_alert = False  # each statement needs a look
        self._is_interrupted = self._is_waiting = self._is_evaluating = False
        self._is_flush_due = False
        self._deadline = float("inf")  # of an evaluation
        self._resume = Resume("continue")
        self._has_stopped = False
        self._origin: Call | None = None  # the call that `_resume` is about
        self._callers: dict[int, object] = {}  # the activations outside it, by id
        self._previous: int | None = None  # the site that ran last
        # By id, the activations that have stopped since they came to their present line.
        self._served: dict[int, object] = {}
        self._fault: tuple[RunError, list[Standing]] | None = None
        self._has_failed = False
        self.adapter = adapter_class(driver, source, context, self)
        self.source = self.adapter.source
        self.breakpoints = Breakpoints(self.sites, self.adapter, self._watched)

    # For a front end

    def run(self, front_end: FrontEnd, stops_at_entry: bool = True) -> int:
        """Run the script and close the context, as `Context.run` does."""
        context = self._context
        self._front_end, self._has_stopped = front_end, not stops_at_entry
        self._go_on(Resume("step" if stops_at_entry else "continue"), ())
        context.observe_error, context.perform = self._observe, self._wait
        try:
            return context.finishing(self._run_script)
        except _Quit:
            return 0

    def interrupt(self, frame: FrameType | None = None) -> None:
        """Stop at the next statement, or abandon an evaluation. Any thread may call it.

        A signal handler gives its `frame`. The script then stops where it is, if it is waiting
        or has not heeded the last interruption.
        """
        if frame and self._is_evaluating and self.is_stopped:
            raise _Abandoned("it was interrupted")
        if self.is_stopped and not self._is_evaluating:
            return
        if frame and (self._is_waiting or self._is_interrupted) and not self._is_evaluating:
            self._stop(Stop("interrupt", self._calls(standing(frame))))
        else:
            self._is_interrupted = self._is_alert = True

    def flush_soon(self) -> None:
        """Bring the script's output out at its next statement. Any thread may call it."""
        self._is_flush_due = self._is_alert = True

    def scopes(self, call: Call) -> Sequence[Scope]:
        """Only at a stop."""
        return self.adapter.scopes(call)

    def evaluate(self, expression: str, call: Call) -> Value:
        """Only at a stop. A routine that the expression calls runs without stopping."""
        self._deadline = time.monotonic() + (self._context.limits.timeout or float("inf"))
        was_alert, self._is_alert = self._is_alert, True
        try:
            return self._evaluating(lambda: self.adapter.evaluate(expression, call))
        except (Abort, _Abandoned) as fault:
            raise UsageError(str(fault)) from None
        finally:
            self._deadline, self._is_interrupted, self._is_alert = float("inf"), False, was_alert
            self._flush()

    # For an adapter

    def site(self, source: Source, offset: int, routine: str | None = None) -> int:
        number = self.sites.add(source, offset)
        if routine is not None and (routine, number) not in self.sites.routines:
            self.sites.routines.append((routine, number))
        if self._front_end:
            self.breakpoints.note_site(number)
        return number

    def reach(self, site: int) -> None:
        if self._is_alert or site in self._watched:
            self._consider(site, sys._getframe(1))
        self._previous = site

    def returned(self, site: int | None, value: Callable[[], Value] | None = None) -> None:
        if self._resume.how == "finish" and not self._is_evaluating:
            frame = sys._getframe(1)
            if id(self.adapter.activation(frame)) in self._callers:
                calls = self._calls(standing(frame))
                self._stop(Stop("finish", calls, returned=value() if value else None))
        self._previous = site

    def count(self, counter: str, numbers: range, offset: int) -> None:
        def is_due(location: Location | None) -> bool:
            return bool(location and location.counter == counter and location.number in numbers)

        self._previous = None
        due = [each for each in self.breakpoints if is_due(each.location)]
        reason: Reason | None = "step" if is_due(self._resume.location) else None
        reason = reason if self._has_stopped else "entry"
        if due or reason or self._is_interrupted:
            site = Site(self.source, offset, self.sites.line_at(self.source, offset))
            self._stop_if_due(site, sys._getframe(1), due, reason)

    def fail(self, error: RunError, fault: BaseException) -> None:
        if not (self._has_failed or self._is_evaluating):
            frames = standing_at_fault(fault.__traceback__)  # its traceback has only the last
            tracebacks.attach(fault, [each[:3] for each in reversed(self._calls(frames))])
            tracebacks.locate(error, fault)
            self._stop_for(error, frames)

    # Running

    def _run_script(self) -> int | None:
        try:
            return self._context.call(self.adapter.run)
        except RunError as error:
            if not self._has_failed:
                self._stop_for(error, self._fault[1] if self._fault else [])
            raise

    def _observe(self, error: RunError, fault: BaseException) -> None:
        """An error loses its traceback in the first `Context.call` that it leaves."""
        known = self._fault and self._fault[0]
        if not self._is_evaluating and error is not known:
            frames = standing_at_fault(fault.__traceback__)
            if frames or not known or known.position != error.position:
                self._fault = error, frames

    def _stop_for(self, error: RunError, frames: list[Standing]) -> None:
        self._has_failed = True
        try:
            self._stop(Stop("error", self._calls(frames), error=error))
        except _Quit:
            raise Exit(error.status) from None
        self._go_on(Resume("detach"), ())

    def _wait(self, blocking_call: Callable[[], _T]) -> _T:
        if self._is_interrupted and not self.is_stopped and not self._is_evaluating:
            self._stop(Stop("interrupt", self._calls(standing(sys._getframe()))))
        was_waiting, self._is_waiting = self._is_waiting, True
        try:
            return blocking_call()
        finally:
            self._is_waiting = was_waiting

    def _consider(self, site: int, frame: FrameType) -> None:
        if self._is_evaluating:
            if self._is_interrupted:
                raise _Abandoned("it was interrupted")
            if time.monotonic() > self._deadline:
                raise _Abandoned(self._context.limits.out_of_time)
            return
        if self._is_flush_due:
            self._is_flush_due = False
            self._is_alert = self._resume.how not in ("continue", "detach") or self._is_interrupted
            self._flush()
        activation = self.adapter.activation(frame)
        if self._begins_visit(site):
            self._served.pop(id(activation), None)
        is_served = id(activation) in self._served
        is_fine = self._resume.by_statement or self.adapter.steps_by_statement
        if is_served and not (self._is_interrupted or is_fine):
            return
        due: Iterable[Breakpoint] = ()
        if site in self._watched and not is_served:
            due = [it for it in self.breakpoints if self.breakpoints.covers(it.location, site)]
        reason: Reason | None = None
        if self._has_arrived(site, activation):
            reason = "step" if self._has_stopped else "entry"
        is_wanted = due or reason or self._is_interrupted
        if is_wanted and self._stop_if_due(self.sites.all[site], frame, due, reason):
            self._served[id(activation)] = activation

    def _begins_visit(self, site: int) -> bool:
        """A line stops once each time that it is come to, or gone round again."""
        if self._previous is None:
            return True
        before, now = self.sites.all[self._previous], self.sites.all[site]
        return before.line != now.line or before.offset >= now.offset

    def _has_arrived(self, site: int, activation: object) -> bool:
        how, location = self._resume.how, self._resume.location
        if how == "step" or self._origin is None:
            return how == "step"
        if location and self.breakpoints.covers(location, site):
            return True
        if activation is not self._origin.activation:
            return activation is None or id(activation) in self._callers
        if how == "until":
            file, line = self.sites.line_at(self._origin.source, self._origin.offset)
            here = self.sites.all[site].line
            return not location and (here[0] != file or here[1] > line)
        return how == "next"

    def _stop_if_due(
        self, site: Site, frame: FrameType, due: Iterable[Breakpoint], reason: Reason | None
    ) -> bool:
        """Whether it stopped, or passed a breakpoint whose hit was to be ignored."""
        if self._resume.how == "detach":
            return False
        source, offset, _ = site
        hit, remarks = [], list[str]()
        for each in due:
            if each.is_enabled and self._holds(each, site, frame, remarks):
                each.hits += 1
                hit.append(each)
        stopping = [each for each in hit if not each.ignored]
        for each in hit:
            if each.ignored:
                each.ignored -= 1
            elif each.is_temporary:
                self.breakpoints.remove(each)
        reason = "breakpoint" if stopping else "interrupt" if self._is_interrupted else reason
        if reason:
            calls = self._calls(standing(frame))
            calls[0] = calls[0]._replace(source=source, offset=offset)
            self._stop(Stop(reason, calls, remarks, stopping))
        return bool(reason or hit)

    def _holds(self, due: Breakpoint, site: Site, frame: FrameType, remarks: list[str]) -> bool:
        """A condition that fails stops the script too."""
        if (condition := due.condition) is None:
            return True
        source, offset, _ = site
        call = self.adapter.innermost(frame) or self._calls([])[0]
        call = call._replace(source=source, offset=offset)
        try:
            return self._evaluating(lambda: self.adapter.holds(condition, call))
        except (UsageError, _Abandoned) as error:
            remarks.append(f"the condition of breakpoint {due.number} failed: {error}")
            return True

    def _evaluating(self, function: Callable[[], _T]) -> _T:
        previous, self._is_evaluating = self._previous, True
        try:
            return self._context.call(function)
        except ScriptError as error:
            raise refusal(error) from None
        except RuntimeError as error:
            if "reentrant" not in str(error):
                raise
            raise UsageError("the script is in the midst of using that stream") from None
        except Exit:
            raise UsageError("the expression tried to end the script") from None
        finally:
            self._previous, self._is_evaluating = previous, False

    def _calls(self, frames: Sequence[Standing]) -> list[Call]:
        """Between two stretches of the script's code, the top level stands where it last was."""
        site = None if self._previous is None else self.sites.all[self._previous]
        source, offset = site[:2] if site else (self.source, 0)
        return self.adapter.calls(frames) or [Call("the script", source, offset, (), None)]

    def _stop(self, stop: Stop) -> None:
        if self._front_end is None or self._resume.how == "detach":
            return
        self.is_stopped = self._has_stopped = True
        self._is_interrupted = False
        try:
            with self._context.paused():
                self._flush()
                remarks = [*stop.remarks, *self.adapter.remarks()]
                resume = self._front_end(stop._replace(remarks=remarks))
        finally:
            self.is_stopped = False
        if resume.how == "quit":
            self._go_on(Resume("detach"), ())
            raise _Quit
        self._go_on(resume, stop.calls)

    def _flush(self) -> None:
        with suppress(RuntimeError):  # a signal has stopped the script in the midst of writing
            self._context.flush()

    def _go_on(self, resume: Resume, calls: Sequence[Call]) -> None:
        is_relative = resume.how in ("next", "finish", "until")
        self._resume, self._origin = resume, calls[resume.call] if is_relative else None
        outer = calls[resume.call + 1 :] if is_relative else ()
        self._callers = {id(each.activation): each.activation for each in outer}
        self._is_alert = is_relative or resume.how == "step" or self._is_interrupted
