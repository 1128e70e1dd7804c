"""Holds a thread to its run's limits.

Generated code has no checks, and a run without limits starts no thread. A watchdog raises
`Interruption` in the run's thread, but only while that computes in our own code. Whatever starts a
thread, takes a lock, opens, writes or waits is `shielded`, and finds out for itself through `check`
or `heed`. What it has opened it gives to `hold`, since an interruption may come just before any
`with`.
"""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from typing import Protocol, TypeVar

from scriptlangs.core.recursion import usual_stack
from scriptlangs.core.run.limits import POLL_SECONDS, Limits, MemoryAllowance
from scriptlangs.core.run.outcomes import Abort

_T = TypeVar("_T")

# An interruption can be swallowed, by a finalizer for one, so it is repeated.
_REPEAT_SECONDS = 0.5
# How long past a limit code that is not ours is left in peace.
_GRACE_SECONDS = 1.0
# How well a thread is covered, the least first: see `spared`, `shielded` and `tidying`.
_EXPOSED, _SPARED, _SHIELDED, _TIDYING = range(4)
_NO_SHIELD = nullcontext()


class Interruption(Abort):
    """A watchdog can pass no message; `Watchdog.reason` has it."""


class Closable(Protocol):
    @property
    def closed(self) -> bool: ...
    def close(self) -> object: ...


_Held = TypeVar("_Held", bound=Closable)


class Leftovers:
    """What a run has opened and may not get to close."""

    def __init__(self) -> None:
        self._held: list[Closable] = []
        self._most = 64

    def add(self, resource: Closable) -> None:
        if len(self._held) >= self._most:
            self._held = [each for each in self._held if not each.closed]
            self._most = 64 + 2 * len(self._held)
        self._held.append(resource)

    def close(self) -> None:
        while self._held:
            with suppress(OSError, Interruption):
                if not (resource := self._held.pop()).closed:
                    resource.close()


class _Watched:
    """A thread with one or more runs, one inside the other, the outermost first."""

    def __init__(self) -> None:
        from scriptlangs.core.run.raising import Raiser

        self.watchdogs: list[Watchdog] = []
        self.cover = _SHIELDED
        self.is_due = False  # an interruption is yet to be raised
        self._quiet_until = 0.0
        self.is_aimed_at = False
        self._aiming = threading.Lock()
        self._raiser = Raiser(Interruption, Watchdog.call.__code__)

    def aim(self, is_late: bool) -> None:
        """For a watchdog's thread: raise an interruption, now or once that can do no harm."""
        with self._aiming:
            self.is_aimed_at = True
            try:
                self.is_due = time.monotonic() > self._quiet_until
                is_open = self.cover <= (_SPARED if is_late else _EXPOSED)
                if self.is_due and is_open and self._raiser.attempt(in_any_code=is_late):
                    self.note_raising()
            finally:
                self.is_aimed_at = False

    def note_raising(self) -> None:
        self.is_due, self._quiet_until = False, time.monotonic() + _REPEAT_SECONDS

    def start_afresh(self) -> None:
        self.is_due, self._quiet_until = False, 0.0

    def let_land(self) -> None:
        """A watchdog that saw the cover before it rose hits here, and so not behind it."""
        with self._aiming:
            pass
        is_watched()  # any call into Python delivers what is pending


class _Current(threading.local):
    watched: _Watched | None = None


_current = _Current()


class _Cover:
    def __init__(self, watched: _Watched, cover: int) -> None:
        self._watched = watched
        self._cover = cover

    def __enter__(self) -> None:
        watched = self._watched
        self._before, watched.cover = watched.cover, self._cover
        if watched.is_aimed_at:
            try:
                watched.let_land()
            except BaseException:
                watched.cover = self._before
                raise

    def __exit__(self, *_: object) -> None:
        self._watched.cover = self._before


def is_watched() -> bool:
    return _current.watched is not None


def shielded() -> AbstractContextManager[None]:
    """No limit breaks into this. It must be brief, or else `check` or `heed` often."""
    watched = _current.watched
    return _Cover(watched, max(watched.cover, _SHIELDED)) if watched else _NO_SHIELD


def tidying() -> AbstractContextManager[None]:
    """As `shielded`, and `check` too is silent: for passing on what a script has written."""
    return _Cover(watched, _TIDYING) if (watched := _current.watched) else _NO_SHIELD


def spared() -> AbstractContextManager[None]:
    """A limit breaks into this only if it goes on for a second more."""
    return _Cover(watched, _SPARED) if (watched := _current.watched) else _NO_SHIELD


def check() -> None:
    """Raise an interruption that is due. It comes once, so that the run can still tidy up."""
    if (watched := _current.watched) and watched.is_due and watched.cover < _TIDYING:
        with shielded():
            watched.note_raising()
            raise Interruption


def heed(grace: float = 0.0) -> None:
    """For a wait: raise an interruption whenever a limit was passed `grace` seconds ago."""
    if watched := _current.watched:
        with shielded():
            if any(each.is_overdue(grace) for each in watched.watchdogs):
                watched.note_raising()
                raise Interruption


def hold(resource: _Held) -> _Held:
    """Have it closed when the run ends. Open it and call this under one shield."""
    if watched := _current.watched:
        watched.watchdogs[-1].leftovers.add(resource)
    return resource


def call_host(function: Callable[..., _T], *arguments: object) -> _T:
    """Call a function of the program that embeds us. It cannot swallow a limit."""
    with spared(), usual_stack():
        result = function(*arguments)
    if (watched := _current.watched) and any(each.reason for each in watched.watchdogs):
        heed()
    return result


class Watchdog:
    """The limits count from its creation. A run inside another is held to that one's as well."""

    def __init__(self, limits: Limits, leftovers: Leftovers) -> None:
        self.reason = ""
        self.leftovers = leftovers
        self._limits = limits
        self._outer = [*_current.watched.watchdogs] if _current.watched else []
        self._deadline = time.monotonic() + (limits.timeout or float("inf"))
        self._memory = MemoryAllowance(limits.max_memory) if limits.max_memory else None
        self._passed_at = 0.0

    @property
    def is_overruled(self) -> bool:
        """Whether an outer run has reached a limit, which is not this one's to report."""
        return any(each.reason for each in self._outer)

    @contextmanager
    def on_duty(self) -> Iterator[_Watched]:
        """Within this the thread is shielded, and its waits heed the limits."""
        before = _current.watched
        watched = _current.watched = before or _Watched()
        with _Cover(watched, _SHIELDED):
            try:
                watched.watchdogs = [*self._outer, self]
                yield watched
            finally:
                watched.watchdogs, _current.watched = self._outer, before
                if not self.is_overruled:
                    watched.start_afresh()

    def call(self, function: Callable[[], _T]) -> _T:
        """Raises `Interruption` at a limit, and never after it has returned."""
        with shielded(), self.on_duty() as watched, self._watching(watched):
            heed()
            try:
                watched.cover = _EXPOSED
                return function()
            finally:
                watched.cover = _SHIELDED
                watched.let_land()

    @contextmanager
    def uncharged(self) -> Iterator[None]:
        memory, self._memory = self._memory, None
        room = memory.left() if memory else None
        try:
            yield
        finally:
            self._memory = None if room is None else MemoryAllowance(room)

    @contextmanager
    def paused(self) -> Iterator[None]:
        left, self._deadline = self._deadline - time.monotonic(), float("inf")
        try:
            yield
        finally:
            self._deadline = time.monotonic() + left

    def is_overdue(self, grace: float = 0.0) -> bool:
        if not self.reason and (reason := self._exceeded()):
            self._passed_at, self.reason = time.monotonic(), reason
        return bool(self.reason) and time.monotonic() >= self._passed_at + grace

    @contextmanager
    def _watching(self, watched: _Watched) -> Iterator[None]:
        if not self._limits.apply:
            yield
            return
        done = threading.Lock()
        done.acquire()
        thread = threading.Thread(target=self._watch, args=(watched, done), daemon=True)
        try:
            thread.start()
        except RuntimeError:
            raise Abort("the system refuses the thread that watches the limits") from None
        try:
            yield
        finally:
            done.release()
            thread.join()

    def _watch(self, watched: _Watched, done: "threading.Lock") -> None:
        while not done.acquire(timeout=POLL_SECONDS / 5 if watched.is_due else POLL_SECONDS):
            with suppress(MemoryError):  # the script may have left this thread none for now
                if self.is_overdue():
                    watched.aim(self.is_overdue(_GRACE_SECONDS))

    def _exceeded(self) -> str | None:
        if self._limits.cancel and self._limits.cancel.is_set():
            return "the run was cancelled"
        if time.monotonic() > self._deadline:
            return self._limits.out_of_time
        if (memory := self._memory) and memory.left() < 0:
            return self._limits.out_of_memory
        return None
