"""One run of a module.

The module, and the library that it calls, run in the machine's thread. The run's own thread does
whatever may block, since only there can a signal or a limit end that.
"""

import threading
import time
from collections.abc import Callable
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Generic, TypeVar

from scriptlangs.core.native.library import Compiled, Trap
from scriptlangs.core.native.machine import Abandoned
from scriptlangs.core.native.machine import Machine as NativeMachine
from scriptlangs.core.run.delegating import delegating
from scriptlangs.core.run.outcomes import RunError
from scriptlangs.core.run.watchdog import check, shielded
from scriptlangs.core.syntax.source import Source
from scriptlangs.pascal.backends.native.host import stacks
from scriptlangs.pascal.backends.native.host.memory import Memory
from scriptlangs.pascal.backends.native.host.requests import Requests
from scriptlangs.pascal.backends.native.plan import Plan
from scriptlangs.pascal.runtime.checks import bad_access
from scriptlangs.pascal.runtime.machine import Machine

_T = TypeVar("_T", covariant=True)

# How long a module that has been told to stop is waited for.
_STOPPING_SECONDS = 2.0
_SHOWING_SECONDS = 0.02


class _Errand(Generic[_T]):
    """A call that the machine's thread leaves to the run's own. The first answer counts."""

    def __init__(self, call: Callable[[], _T]) -> None:
        self._call = call
        self._answers: SimpleQueue[list[_T] | BaseException] = SimpleQueue()
        self.has_begun = self.is_answered = False

    def answer(self, refusal: BaseException | None) -> None:
        self.has_begun = True
        try:
            answer = refusal or [self._call()]
        except BaseException as failure:
            answer = failure
        self._answers.put(answer)
        self.is_answered = True

    def result(self) -> _T:
        if isinstance(answer := self._answers.get(), BaseException):
            raise answer
        return answer[0]


class Engine:
    def __init__(self, code: Compiled, plan: Plan, source: Source) -> None:
        """Raises `Unavailable`."""
        self._plan = plan
        self._source = source
        self._native = NativeMachine(code, {}, lambda: self._requests.serve())
        self._memory = Memory(self._native)
        self._worker = 0  # the identity of the machine's thread
        self._bell: SimpleQueue[None] = SimpleQueue()  # for the next two
        self._errand: _Errand[object] | None = None
        self._outcome: list[BaseException | None] = []
        self._is_closed = False

    def close(self) -> None:
        self._is_closed = True
        if self._errand:
            self._errand.answer(Abandoned())
        self._native.close()

    def run(self, machine: Machine) -> None:
        context = self._context = machine.context
        self._requests = context.own(Requests(self._plan, machine, self._memory))
        context.own(self)
        try:
            with shielded(), delegating(context, self._perform):
                self._native.submit(self._work_and_report)
                failure = self._wait()
        finally:
            self._requests.stop(KeyboardInterrupt())
            self.close()
        if failure:
            stacks.attach(failure, self._plan, self._source)
            try:
                raise failure
            finally:
                del failure  # or its traceback would keep every caller's frame alive

    def _wait(self) -> BaseException | None:
        """Ctrl-C can come between any two steps, so no step takes anything away."""
        reason, deadline = None, float("inf")
        while True:
            try:
                while not self._outcome and time.monotonic() < deadline:
                    self._attend(reason)
                break
            except BaseException as interruption:
                if reason is None:
                    reason, deadline = interruption, time.monotonic() + _STOPPING_SECONDS
                    self._requests.stop(reason)
        if reason and self._outcome:  # the module may have ended before it noticed
            stacks.note(reason, self._memory)
        return reason or self._outcome[0]

    def _attend(self, reason: BaseException | None) -> None:
        check()
        if (errand := self._errand) and not errand.is_answered:
            errand.answer(reason if errand.has_begun else self._requests.interruption)
            return
        try:
            self._bell.get(timeout=_SHOWING_SECONDS)
        except Empty:
            self._show_output()

    def _show_output(self) -> None:
        requests = self._requests
        if self._context.stdout.is_terminal and requests.lock.acquire(blocking=False):
            try:
                requests.windows.show_output()
            finally:
                requests.lock.release()

    def _perform(self, blocking_call: Callable[[], _T]) -> _T:
        if threading.get_ident() != self._worker:
            return blocking_call()
        self._errand = errand = _Errand(blocking_call)
        self._bell.put(None)
        if self._is_closed:
            raise Abandoned
        return errand.result()

    def _work_and_report(self) -> None:
        try:
            self._outcome.append(self._work())
        except BaseException as error:
            self._outcome.append(error)
        self._bell.put(None)

    def _work(self) -> BaseException | None:
        """What the program has written is passed on, however it ends."""
        requests, failure, self._worker = self._requests, None, threading.get_ident()
        try:
            requests.variables.after()
            self._native.enter("run_program")
            failure = requests.failure()
        except Trap:
            failure = requests.failure() or bad_access()
        except BaseException as error:
            failure = error
        if failure:
            stacks.note(failure, self._memory)
        try:
            with requests.lock, suppress(*[RunError] * bool(failure)):
                requests.variables.before()
                requests.windows.settle_all()
        except BaseException as error:
            return failure or error
        return failure
