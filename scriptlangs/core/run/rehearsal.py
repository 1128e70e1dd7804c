"""The start of a run, in such a way that it can be undone and done again by another engine.

Output is held back and input recorded. Files can be read. A new file can be made, since it can be
removed, and an unread one written from scratch, since doing that again comes to the same. Before
anything else reaches the outside, the owner must decide.
"""

import io
import os
import stat
import sys
from collections.abc import Callable
from contextlib import ExitStack, suppress
from functools import partial
from typing import Any, BinaryIO, TypeVar

from scriptlangs.core.run.context import Context
from scriptlangs.core.run.policy import READING_ENVIRONMENT, AnyPath, Policy
from scriptlangs.core.run.streams import Writer, descriptor_of
from scriptlangs.core.run.watchdog import tidying

_T = TypeVar("_T")
_Identity = tuple[int, int]  # of a file, under any of its names
_BUFFER_SIZE = 1 << 16
_SYSTEM_FOLDERS = ("/dev/", "/proc/", "/sys/")


class _Input(io.RawIOBase):
    def __init__(self, stream: io.BufferedReader, read: Callable[[int], bytes]) -> None:
        self._stream = stream
        self._read = read

    def readable(self) -> bool:
        return True

    def isatty(self) -> bool:
        return self._stream.isatty()

    def fileno(self) -> int:
        return self._stream.fileno()

    def readinto(self, buffer: Any) -> int:
        data = self._read(len(buffer))
        buffer[: len(data)] = data
        return len(data)


class _Watching(Policy):
    def __init__(
        self, policy: Policy, on_path: Callable[[str], None], on_other: Callable[[], None]
    ) -> None:
        self.sandbox = policy.sandbox
        self._policy = policy
        self._on_path = on_path
        self._on_other = on_other

    def require(self, what: str) -> None:
        self._policy.require(what)
        if what != READING_ENVIRONMENT:
            self._on_other()

    def check_path(self, path: AnyPath) -> str:
        self._on_path(name := self._policy.check_path(path))
        return name

    def check_query(self, path: AnyPath) -> str:
        return self._policy.check_query(path)


class Rehearsal:
    def __init__(self, context: Context, decide: Callable[[], None]) -> None:
        """`decide` must `commit`, or else raise an exception after which `undo` is called."""
        self.is_open = True
        self._context = context
        self._decide = decide
        self._held: list[tuple[Writer, bytes]] = []
        self._recorded = io.BytesIO()
        self._is_reading = False
        self.error_writes = 0
        self._read_files: set[_Identity] = set()
        self._rewritten_files: set[_Identity] = set()
        self._new_files: set[str] = set()  # real paths at which there was nothing
        self._stdin, self._policy, self._perform = context.stdin, context.policy, context.perform
        self._cleanup, self._flushers = context.cleanup, context.flushers
        context.stdin = io.BufferedReader(_Input(self._stdin, self._read), _BUFFER_SIZE)
        context.policy = _Watching(self._policy, self._on_path, self._on_effect)
        context.cleanup, context.flushers = ExitStack(), []
        context.perform = self._before_waiting
        vars(context)["open"] = self._open
        context.stdout.intercept(self._hold)
        context.stderr.intercept(self._hold_error)

    def _on_effect(self) -> None:
        if self.is_open:
            self._decide()

    def _hold(self, write: Writer, data: bytes) -> int:
        self._held.append((write, bytes(data)))
        return len(data)

    def _hold_error(self, write: Writer, data: bytes) -> int:
        self.error_writes += 1
        return self._hold(write, data)

    def _read(self, size: int) -> bytes:
        if not (self.is_open and _is_ready(self._stdin)):
            self._on_effect()
            return self._stdin.read1(size)
        self._is_reading = True
        try:
            self._recorded.write(data := self._stdin.read1(size))
        finally:
            self._is_reading = False
        return data

    def _before_waiting(self, blocking_call: Callable[[], _T]) -> _T:
        if not self._is_reading:
            self._on_effect()
        return self._perform(blocking_call)

    def _on_path(self, name: str) -> None:
        if os.path.abspath(name) not in self._new_files:
            self._on_effect()

    def _open(self, path: AnyPath, mode: str = "rb", buffering: int = -1) -> BinaryIO:
        name = self._policy.check_path(path)
        if not self._admits(name, mode):
            self._on_effect()
        return self._context.open_given(name, mode, buffering)

    def _admits(self, name: str, mode: str) -> bool:
        """Whether opening the file, and all that can then be done to it, may happen twice."""
        if (real := os.path.realpath(name)) in self._new_files:
            return True
        if any(each.startswith(_SYSTEM_FOLDERS) for each in (real, os.path.abspath(name))):
            return False
        try:
            status = os.stat(name)
        except FileNotFoundError:
            if mode[0] != "r":
                self._new_files.add(real)
            return True
        except OSError:
            return False
        if not stat.S_ISREG(status.st_mode):
            return False
        if (identity := (status.st_dev, status.st_ino)) in self._rewritten_files:
            return True
        if mode == "rb":
            self._read_files.add(identity)
        elif mode[0] == "w" and identity not in self._read_files:
            self._rewritten_files.add(identity)
        else:
            return False
        return True

    def _restore(self) -> None:
        context = self._context
        context.policy, context.perform = self._policy, self._perform
        del vars(context)["open"]
        context.intercept_output(None)

    def commit(self) -> None:
        """The run goes on for good."""
        if not self.is_open:
            return
        with tidying():
            context, self.is_open = self._context, False
            self._restore()
            self._cleanup.push(context.cleanup)
            context.cleanup, context.flushers = self._cleanup, self._flushers + context.flushers
            self._recorded = io.BytesIO()
            held, self._held = self._held, []
            for write, data in held:
                while data:
                    data = data[write(data) :]

    def undo(self) -> None:
        context, self.is_open = self._context, False
        context.cleanup.close()
        context.stdout.flush()
        for path in sorted(self._new_files, reverse=True):
            with suppress(OSError):
                (os.rmdir if os.path.isdir(path) else os.remove)(path)
        self._restore()
        context.cleanup, context.flushers, self._held = self._cleanup, self._flushers, []
        context.stdin = self._stdin
        if self._recorded.tell():
            self._recorded.seek(0)
            again = partial(_read_on, self._recorded, self._stdin)
            context.stdin = io.BufferedReader(_Input(self._stdin, again), _BUFFER_SIZE)


def _read_on(first: io.BytesIO, second: io.BufferedReader, size: int) -> bytes:
    return first.read(size) or second.read1(size)


def _is_ready(stream: io.BufferedReader) -> bool:
    """Whether a read will not wait."""
    if (descriptor := descriptor_of(stream)) is None:
        return isinstance(getattr(stream.raw, "stream", None), io.BytesIO)
    with suppress(OSError, ValueError):
        if stat.S_ISREG(os.fstat(descriptor).st_mode):
            return True
        if sys.platform != "win32" and not stream.isatty():
            import select

            return bool(select.select([descriptor], [], [], 0)[0])
    return False
