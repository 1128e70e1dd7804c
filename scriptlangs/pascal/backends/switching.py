"""`--engine auto`: Python until the run proves long, and then the native engine, from the start."""

import sys
import threading
import time
from collections.abc import Callable
from typing import TYPE_CHECKING

from scriptlangs.core.native import Unavailable
from scriptlangs.core.run.context import Context
from scriptlangs.core.run.rehearsal import Rehearsal
from scriptlangs.core.run.watchdog import shielded
from scriptlangs.pascal.backends.prospects import (
    SECONDS_AN_ERROR_WRITE,
    host_calls,
    may_gain,
)
from scriptlangs.pascal.backends.python.module import ATTEND, ATTENTION
from scriptlangs.pascal.backends.services import implementation
from scriptlangs.pascal.runtime.machine import Machine

if TYPE_CHECKING:
    from scriptlangs.pascal.backends.native.building import Build
    from scriptlangs.pascal.backends.native.host.engine import Engine

_FIRST_LOOK_SECONDS = 0.01
# The first look makes a plan of the whole program, so it waits for about as long as that takes.
_SECONDS_A_CHARACTER = 0.000001
# Python gets about half as long as the native engine takes to start, unless that has a cache.
_PATIENCE_SECONDS, _SECONDS_A_NODE = 0.03, 0.00002
# While calls of the host would cost the native engine most of what Python takes in all, Python
# goes on, and after some time it does so for good.
_MOST_SHARE, _LAST_LOOK_SECONDS = 0.7, 0.5
# A shorter stretch of work tells nothing.
_LEAST_SAMPLE_SECONDS = 0.003
# A recursion that has gone this far may go further than Python can.
_GREAT_DEPTH = 5000
# Python takes 8 bytes for each, and as long to make them as the native engine does to start.
_MANY_CELLS = 6_000_000


class _Restart(BaseException):
    pass


def patience(build: "Build") -> float:
    return _PATIENCE_SECONDS + _SECONDS_A_NODE * len(build.plan.sites)


def _is_deep() -> bool:
    try:
        return bool(sys._getframe(_GREAT_DEPTH))
    except ValueError:
        return False


class Trial:
    def __init__(
        self,
        context: Context,
        build: "Callable[[], Build]",
        start: "Callable[[], Engine]",
        size: int,
    ) -> None:
        """Both may raise `Unavailable`. `size` is that of the program's text."""
        self._context = context
        self._build = build
        self._start = start
        self._first_look = max(_FIRST_LOOK_SECONDS, size * _SECONDS_A_CHARACTER)
        self._engine: Engine | None = None
        self._scope: dict[str, object] = {}
        self._timer: threading.Timer | None = None
        self._originals: dict[str, object] | None = None  # of the functions that are counted
        self._cells = 0
        self._began = time.monotonic()
        self._share: float | None = None  # of the host, in the samples so far

    def attempt(self, run: Callable[[Callable[[dict[str, object]], None]], int]) -> "int | Engine":
        """The exit status, or the engine that must do it all again.

        `run` must show the globals of the generated code to the function that it is given.
        """
        self._rehearsal = Rehearsal(self._context, self._decide)
        try:
            try:
                return run(self._watch)
            except _Restart:
                assert self._engine
                self._rehearsal.undo()
                self._scope.clear()  # its functions and its variables hold each other
                return self._engine
        except BaseException:
            if self._engine:
                self._engine.close()
            raise
        finally:
            with shielded():
                if self._timer:
                    self._timer.cancel()
                self._scope = {}
                self._rehearsal.commit()

    def _watch(self, scope: dict[str, object]) -> None:
        self._scope, scope[ATTEND] = scope, self._attend
        machine = scope["machine"]
        assert isinstance(machine, Machine)
        machine.storage.before_allocating = self._allocate
        self._look_after(self._first_look)

    def _allocate(self, cells: int) -> None:
        self._cells += cells
        if self._cells > _MANY_CELLS and self._rehearsal.is_open:
            self._decide()

    def _look_after(self, seconds: float) -> None:
        try:
            with shielded():
                self._timer = threading.Timer(seconds, self._scope.__setitem__, (ATTENTION, True))
                self._timer.daemon = True
                self._timer.start()
        except RuntimeError:  # the native engine would get no thread either
            self._stay()

    def _attend(self) -> None:
        self._scope[ATTENTION] = False
        if not self._rehearsal.is_open:
            return
        if self._originals is None:
            self._start_counting()
            return
        self._end_sample()
        is_doubtful = self._share is None or self._share > _MOST_SHARE
        if is_doubtful and time.monotonic() < self._began + _LAST_LOOK_SECONDS and not _is_deep():
            self._look_after(_PATIENCE_SECONDS if self._share else _FIRST_LOOK_SECONDS)
        else:
            self._decide()

    def _start_counting(self) -> None:
        try:
            with self._context.uncharged():
                build = self._build()
                wait = _FIRST_LOOK_SECONDS / 2 if build.is_ready() else patience(build)
                calls = host_calls(build.plan).items()
                costs = {id(implementation(name)[0]): cost for name, cost in calls}
        except Unavailable:
            self._stay()
            return
        self._began = time.monotonic()
        self._originals = {name: it for name, it in self._scope.items() if id(it) in costs}
        for name, function in self._originals.items():
            assert callable(function)
            self._scope[name] = self._counting(function, costs[id(function)])
        self._start_sample()
        self._look_after(wait)

    def _counting(self, function: Callable[..., object], cost: float) -> Callable[..., object]:
        def counted(*arguments: object) -> object:
            self._host_seconds += cost
            return function(*arguments)

        return counted

    def _start_sample(self) -> None:
        """It goes by the time of this thread, which a busy machine does not stretch."""
        self._host_seconds, self._sampled_since = 0.0, time.thread_time()
        self._rehearsal.error_writes = 0

    def _end_sample(self) -> None:
        if (seconds := time.thread_time() - self._sampled_since) >= _LEAST_SAMPLE_SECONDS:
            cost = self._host_seconds + self._rehearsal.error_writes * SECONDS_AN_ERROR_WRITE
            share = cost / seconds  # one odd sample must not settle it
            self._share = share if self._share is None else (self._share + share) / 2
            self._start_sample()

    def _promises_gain(self) -> bool:
        if self._originals is not None:
            self._end_sample()
        if self._share is not None:
            return self._share <= _MOST_SHARE
        with self._context.uncharged():
            return may_gain(self._build().plan)

    def _decide(self) -> None:
        """It is called again if a routine that the restart leaves has files to close."""
        try:
            if not self._engine and (
                self._cells > _MANY_CELLS or _is_deep() or self._promises_gain()
            ):
                self._engine = self._start()
        except Unavailable:
            pass
        if self._engine:
            raise _Restart
        self._stay()

    def _stay(self) -> None:
        self._scope.update(self._originals or {})
        self._rehearsal.commit()
