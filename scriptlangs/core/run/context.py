"""The state of one run, with the streams and the policy by which a script reaches outside."""

import io
import os
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext, suppress
from functools import partial
from typing import BinaryIO, Protocol, TypeVar

from scriptlangs.core.recursion import deep_stack
from scriptlangs.core.run import tracebacks
from scriptlangs.core.run.limits import POLL_SECONDS, Limits
from scriptlangs.core.run.outcomes import Abort, Exit, OutputClosed, RunError
from scriptlangs.core.run.own_output import OwnOutput
from scriptlangs.core.run.policy import READING_ENVIRONMENT, AnyPath, Policy
from scriptlangs.core.run.streams import (
    Interceptor,
    Output,
    open_input,
)
from scriptlangs.core.run.watchdog import (
    Interruption,
    Leftovers,
    Watchdog,
    check,
    heed,
    hold,
    is_watched,
    shielded,
    spared,
    tidying,
)
from scriptlangs.core.syntax.diagnostics import Diagnostic

_T = TypeVar("_T")

_ENDED_BY_PIPE = 141  # as the shell tells of a command that SIGPIPE has ended

# Turns a Python exception from generated code (an IndexError, say) into the script's error.
Explainer = Callable[[Exception], RunError | None]


class Performer(Protocol):
    def __call__(self, blocking_call: Callable[[], _T], /) -> _T: ...


def _call(function: Callable[[], _T]) -> _T:
    return function()


def _call_heeding_limits(blocking_call: Callable[[], _T]) -> _T:
    if not is_watched():
        return blocking_call()
    from scriptlangs.core.run.blocking import call_aside

    check()
    return call_aside(blocking_call)


def _open_device(name: str, mode: str, buffering: int) -> BinaryIO:
    if not is_watched():
        return open(name, mode, buffering)  # type: ignore[return-value]
    from scriptlangs.core.run.blocking import open_device

    with shielded():
        return hold(open_device(name, mode, buffering))


class Context:
    """Streams, arguments, policy and limits. Used by one thread at a time."""

    def __init__(
        self,
        stdin: BinaryIO,
        stdout: BinaryIO,
        stderr: BinaryIO,
        args: Sequence[str] = (),
        policy: Policy | None = None,
        limits: Limits | None = None,
    ) -> None:
        self.args = list(args)
        self.policy = policy or Policy()
        self.limits = limits or Limits()
        self.stdout = Output(stdout)
        self.stderr = Output(stderr, after=self.stdout)
        self.own_output = OwnOutput(stdout)
        stdin = self.own_output.kept_from(stdin)
        self.stdin = open_input(stdin, self._read_input)
        self.stdin_is_raw = type(stdin) is io.FileIO
        # Closed when the run ends, however it ends: open files, terminal modes, child processes.
        self.cleanup = ExitStack()
        # Called before the run waits or starts a command, for buffers that a runtime keeps.
        self.flushers: list[Callable[[], object]] = []
        # The command line replaces this to draw a bar: progress(bytes done, bytes in all, label).
        self.progress: Callable[[int, int, str], None] = lambda done, total, label: None
        # The command line replaces this to show them. A library caller has `Program.warnings`.
        self.show_warnings: Callable[[Sequence[Diagnostic]], None] = lambda warnings: None
        self.wants_warnings = True
        # The command line also limits memory through the system, and replaces this to lift that.
        self.lifting_limit: Callable[[], AbstractContextManager[None]] = nullcontext
        # It also backs the time limit up with a timer, and replaces this to stop that.
        self.stopping_timer: Callable[[], AbstractContextManager[None]] = nullcontext
        # A debugger replaces this, to see each error while its fault has a traceback.
        self.observe_error: Callable[[RunError, BaseException], None] = lambda error, fault: None
        # Known only for input that is in memory.
        self.input_size = len(stdin.getvalue()) if isinstance(stdin, io.BytesIO) else None
        # Makes each call that may block. `delegating`, a rehearsal and a debugger replace it.
        self.perform: Performer = _call
        # Once this is set, a run that a closed pipe cuts short has left work undone.
        self.has_written_files = False
        self._watchdog: Watchdog | None = None
        self._leftovers = Leftovers()
        self._owned: list[object] = []
        self._calls = 0

    def run(self, main: Callable[[], int | None]) -> int:
        """Run a whole script and close the context. Gives the exit status or raises `RunError`."""
        return self.finishing(lambda: self.call(main))

    def finishing(self, main: Callable[[], int | None]) -> int:
        """As `run`, for a `main` that uses `call` itself."""
        try:
            try:
                return main() or 0
            except Exit as leaving:
                return leaving.status
            finally:
                on_duty = self._watchdog.on_duty() if self._watchdog else nullcontext()
                with shielded(), on_duty, tidying():
                    self.close()
        except OutputClosed:
            return _ENDED_BY_PIPE if self.has_written_files else 0

    def call(self, function: Callable[[], _T], explain: Explainer | None = None) -> _T:
        """Run script code. Any fault leaves as a `RunError` with its position and call stack.

        Calls may nest, and the limits count from the start of the outermost one. An `Abort`
        stays uncatchable until it leaves that one.
        """
        outermost = not self._calls
        self._calls += 1
        try:
            if not outermost:
                return function()
            with deep_stack():
                if not (self.limits.apply or is_watched()):
                    return function()
                self._watchdog = Watchdog(self.limits, self._leftovers)
                return self._watchdog.call(function)
        except (Exception, Abort) as fault:
            error = self._explain(fault, explain, outermost)
            if error is None:
                raise
            with suppress(MemoryError):  # the frames of a recursion may still fill the memory
                tracebacks.locate(error, fault)
                self.observe_error(error, fault)
            cause = fault.__cause__
        finally:
            self._calls -= 1
        # Raised out here, so that the script's frames and their memory are released.
        error.__context__ = None
        try:
            raise error.with_traceback(None) from cause
        finally:
            del error  # its traceback leads back here

    def _explain(
        self, fault: BaseException, explain: Explainer | None, outermost: bool
    ) -> RunError | None:
        if isinstance(fault, RunError):
            return fault
        # CPython 3.11 reports a call frame that it could not allocate as a SystemError.
        if isinstance(fault, MemoryError) or (
            type(fault) is SystemError and (self.limits.max_memory or " without " in str(fault))
        ):
            return RunError(self.limits.out_of_memory) if outermost else None
        if not isinstance(fault, Exception):
            return self._explain_abort(fault) if outermost else None
        if explain and (error := explain(fault)):
            return error
        if isinstance(fault, RecursionError):
            return RunError("calls are nested too deeply", "does the recursion ever end?")
        if isinstance(fault, ZeroDivisionError):
            return RunError("division by zero")
        return None

    def _explain_abort(self, abort: BaseException) -> RunError | None:
        """None for the limit of a run around this one."""
        if type(abort) is not Interruption:
            return RunError(str(abort))
        if self._watchdog is None or self._watchdog.is_overruled:
            return None
        return RunError(self._watchdog.reason)

    def close(self) -> None:
        """If a last write meets the limit that ended the run, the first error stands."""
        reported = getattr(sys.exception(), "message", None)
        try:
            try:
                self.cleanup.close()
            finally:
                self._leftovers.close()
                self.stdout.flush()
        except Abort as failure:
            if (error := self._explain_abort(failure)) is None:
                raise
            if error.message != reported:
                raise error from None
        finally:
            self._leftovers.close()

    def own(self, state: _T) -> _T:
        """Note a dictionary or an object that holds a run's data and is part of a cycle."""
        self._owned.append(state)
        return state

    def dismantle(self) -> None:
        """Give the run's memory back now, and not when Python's cycle collector comes by."""
        self.stdout.give_up()
        self.stderr.give_up()
        for state in [*self._owned, self]:
            (state if isinstance(state, dict) else vars(state)).clear()

    @contextmanager
    def uncharged(self) -> Iterator[None]:
        """For starting an engine: the memory that this takes is not the script's."""
        room = self._watchdog.uncharged() if self._watchdog else nullcontext()
        with spared(), self.lifting_limit(), room:
            yield

    @contextmanager
    def paused(self) -> Iterator[None]:
        """For a debugger: neither the time nor the memory that this takes is the script's."""
        clock = self._watchdog.paused() if self._watchdog else nullcontext()
        with self.stopping_timer(), clock, self.uncharged():
            yield

    def flush(self) -> None:
        for flusher in self.flushers:
            flusher()
        self.stdout.flush()

    def wait(self, blocking_call: Callable[[], _T], heeds_limits: bool = False) -> _T:
        """Flush the output, then make a call that may block, in a way that limits can end.

        Under a limit it is made by a second thread, unless it `heeds_limits` by itself.
        """
        self.flush()
        if heeds_limits:
            return self.perform(blocking_call)
        return self.perform(lambda: _call_heeding_limits(blocking_call))

    def read_all(self, file: BinaryIO) -> bytes:
        """The rest of a file or a pipe."""
        self.flush()
        return (file if file.seekable() else open_input(file, self.wait)).read()

    def intercept_output(self, interceptor: Interceptor | None) -> None:
        self.stdout.intercept(interceptor)
        self.stderr.intercept(interceptor)

    def _read_input(self, blocking_call: Callable[[], _T], heeds_limits: bool = False) -> _T:
        """Input that is in memory never waits, so it needs no flush."""
        if self.input_size is None:
            return self.wait(blocking_call, heeds_limits)
        return blocking_call()

    def sleep(self, seconds: float) -> None:
        def nap(left: float) -> None:
            with shielded():
                heed()
                time.sleep(min(left, POLL_SECONDS if is_watched() else 3600))

        self.flush()
        deadline = time.monotonic() + seconds
        while (left := deadline - time.monotonic()) > 0:
            self.perform(partial(nap, left))

    def open(self, path: AnyPath, mode: str = "rb", buffering: int = -1) -> BinaryIO:
        """Open a file that a script names, in a binary mode. Raises `OSError`."""
        return self.open_given(self.policy.check_path(path), mode, buffering)

    def open_given(self, name: str, mode: str = "rb", buffering: int = 0) -> BinaryIO:
        """Open a file that the user named, which even a sandbox allows."""
        self.has_written_files |= mode[0] in "wx" or mode == "ab"
        if os.path.isfile(name) or not os.path.exists(name):
            with shielded():
                check()
                return hold(open(name, mode, buffering))  # type: ignore[return-value]
        return self.wait(lambda: _open_device(name, mode, buffering), heeds_limits=True)

    def getenv(self, name: str) -> str | None:
        self.policy.require(READING_ENVIRONMENT)
        try:
            return os.environ.get(name)
        except UnicodeError:
            return None

    def warn(self, place: str, message: str) -> None:
        if self.wants_warnings:
            self.stderr.write_text(f"{place}: warning: {message}\n")

    def warn_of(self, warning: Diagnostic) -> None:
        """On one line, as a REPL shows it."""
        self.warn(warning.place, "; ".join(filter(None, (warning.message, warning.hint))))
