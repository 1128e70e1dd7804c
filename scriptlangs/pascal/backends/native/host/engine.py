"""One run of a module.

The module, and the library that it calls, run in the machine's thread. The run's own thread does
whatever may block, since only there can a signal or a limit end that.
"""

import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from scriptlangs.core.native.library import Compiled, Trap
from scriptlangs.core.native.machine import Machine as NativeMachine
from scriptlangs.core.run.outcomes import RunError
from scriptlangs.core.syntax.source import Source
from scriptlangs.pascal.backends.native.host import stacks
from scriptlangs.pascal.backends.native.host.memory import Memory, bad_access
from scriptlangs.pascal.backends.native.host.requests import Requests
from scriptlangs.pascal.backends.native.plan import Plan
from scriptlangs.pascal.runtime.machine import Machine

_T = TypeVar("_T")

# How long a module that has been told to stop is waited for.
_STOPPING_SECONDS = 2.0


class Engine:
    def __init__(self, code: Compiled, plan: Plan, source: Source) -> None:
        """Raises `Unavailable`."""
        self._plan = plan
        self._source = source
        self._native = NativeMachine(code, {}, lambda: self._requests.serve())
        self._memory = Memory(self._native)
        self._owner = threading.get_ident()
        self._deadline = float("inf")

    def close(self) -> None:
        self._native.close()

    def run(self, machine: Machine) -> None:
        context = self._context = machine.context
        self._requests = Requests(self._plan, machine, self._memory)
        try:
            with context.delegating(self._perform):
                self._native.submit(self._work)
                failure = self._wait()
        finally:
            self._requests.stop(KeyboardInterrupt())
            self.close()
        if failure:
            stacks.attach(failure, self._plan, self._source)
            raise failure

    def _wait(self) -> BaseException | None:
        requests, reason = self._requests, None
        while True:
            try:
                failure: BaseException | None = self._native.finish(self._meanwhile)
            except BaseException as interruption:
                if time.monotonic() > self._deadline:
                    raise reason or interruption from None
                if reason is None:
                    reason, self._deadline = interruption, time.monotonic() + _STOPPING_SECONDS
                    requests.stop(reason)
            else:
                if reason:  # the module may have ended before it noticed
                    stacks.note(reason, self._memory)
                return reason or failure

    def _meanwhile(self) -> None:
        requests = self._requests
        if time.monotonic() > self._deadline:
            raise TimeoutError
        if self._context.stdout.is_terminal and requests.lock.acquire(blocking=False):
            try:
                requests.windows.show_output()
            finally:
                requests.lock.release()

    def _perform(self, blocking_call: Callable[[], _T]) -> _T:
        if threading.get_ident() == self._owner:
            return blocking_call()

        def attempt() -> tuple[_T | None, BaseException | None]:
            try:
                if reason := self._requests.interruption:
                    raise reason
                return blocking_call(), None
            except BaseException as failure:
                return None, failure

        result: _T
        result, failure = self._native.in_owners_thread(attempt)
        if failure:
            raise failure
        return result

    def _work(self) -> BaseException | None:
        """What the program has written is passed on, however it ends."""
        requests, failure = self._requests, None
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
