"""`--engine auto`: Python until the run proves long, and then the native engine, from the start."""

import threading
import time
from collections.abc import Callable
from typing import TYPE_CHECKING

from scriptlangs.core.native import Unavailable
from scriptlangs.core.run.context import Context
from scriptlangs.core.run.rehearsal import Rehearsal
from scriptlangs.pascal.backends.python.module import ATTEND, ATTENTION
from scriptlangs.pascal.backends.services import implementation

if TYPE_CHECKING:
    from scriptlangs.pascal.backends.native.building import Build
    from scriptlangs.pascal.backends.native.host.engine import Engine

_FIRST_LOOK_SECONDS = 0.01
# Python gets about half as long as the native engine takes to start, unless that has a cache.
_PATIENCE_SECONDS, _SECONDS_A_NODE = 0.03, 0.00002
# What a call of Python's library costs the native engine. While the calls would cost it most of
# what Python takes in all, Python goes on, and after some time it does so for good.
_SECONDS_A_CALL, _MOST_SHARE, _LAST_LOOK_SECONDS = 5e-6, 0.7, 0.5


class _Restart(BaseException):
    pass


def patience(build: "Build") -> float:
    return _PATIENCE_SECONDS + _SECONDS_A_NODE * len(build.plan.sites)


class Trial:
    def __init__(
        self, context: Context, build: "Callable[[], Build]", start: "Callable[[], Engine]"
    ) -> None:
        """Both may raise `Unavailable`."""
        self._context = context
        self._build = build
        self._start = start
        self._engine: Engine | None = None
        self._scope: dict[str, object] = {}
        self._timer: threading.Timer | None = None
        self._originals: dict[str, object] | None = None  # of the functions that are counted
        self._calls = 0
        self._began = self._counted_since = time.monotonic()

    def attempt(self, run: Callable[[Callable[[dict[str, object]], None]], int]) -> "int | Engine":
        """The exit status, or the engine that must do it all again.

        `run` must show the globals of the generated code to the function that it is given.
        """
        self._rehearsal = Rehearsal(self._context, self._decide)
        try:
            return run(self._watch)
        except _Restart:
            assert self._engine
            self._rehearsal.undo()
            return self._engine
        finally:
            if self._timer:
                self._timer.cancel()
            self._scope = {}
            self._rehearsal.commit()

    def _watch(self, scope: dict[str, object]) -> None:
        self._scope, scope[ATTEND] = scope, self._attend
        self._look_after(_FIRST_LOOK_SECONDS)

    def _look_after(self, seconds: float) -> None:
        self._timer = threading.Timer(seconds, self._scope.__setitem__, (ATTENTION, True))
        self._timer.daemon = True
        try:
            self._timer.start()
        except RuntimeError:  # the native engine would get no thread either
            self._stay()

    def _attend(self) -> None:
        self._scope[ATTENTION] = False
        if not self._rehearsal.is_open:
            return
        if self._originals is None:
            self._start_counting()
        elif self._calls_python_often() and time.monotonic() < self._began + _LAST_LOOK_SECONDS:
            self._calls, self._counted_since = 0, time.monotonic()
            self._look_after(_PATIENCE_SECONDS)
        else:
            self._decide()

    def _start_counting(self) -> None:
        try:
            with self._context.uncharged():
                build = self._build()
                wait = 0.0 if build.is_ready() else patience(build)
                functions = {id(implementation(each)[0]) for each in build.left_to_python()}
        except Unavailable:
            self._stay()
            return
        self._originals = {name: it for name, it in self._scope.items() if id(it) in functions}
        for name, function in self._originals.items():
            assert callable(function)
            self._scope[name] = self._counting(function)
        self._counted_since = time.monotonic()
        if wait or functions:
            self._look_after(max(wait, _FIRST_LOOK_SECONDS / 2))
        else:
            self._decide()

    def _counting(self, function: Callable[..., object]) -> Callable[..., object]:
        def counted(*arguments: object) -> object:
            self._calls += 1
            return function(*arguments)

        return counted

    def _calls_python_often(self) -> bool:
        seconds = time.monotonic() - self._counted_since
        return self._calls > 100 and self._calls * _SECONDS_A_CALL > _MOST_SHARE * seconds

    def _decide(self) -> None:
        try:
            self._engine = None if self._calls_python_often() else self._start()
        except Unavailable:
            self._engine = None
        if self._engine:
            raise _Restart
        self._stay()

    def _stay(self) -> None:
        self._scope.update(self._originals or {})
        self._rehearsal.commit()
