"""The state of one run of a program."""

import os
from collections.abc import Callable
from contextlib import suppress
from typing import Protocol, TypeVar, TypeVarTuple

from scriptlangs.core.run.context import Context
from scriptlangs.core.run.outcomes import RunError
from scriptlangs.pascal.dialect import Dialect
from scriptlangs.pascal.model.types import Pointer, Type
from scriptlangs.pascal.runtime.failures import Failure
from scriptlangs.pascal.runtime.values import Storage, Value

_T = TypeVar("_T")
_Keys = TypeVarTuple("_Keys")


class Addresses(Protocol):
    """See `library.addresses.Memory`."""

    def address_in(self, pointer: Value, type: Pointer) -> int: ...
    def pointer_to(self, address: int, type: Pointer) -> Value: ...
    def notice(self, address: int) -> None: ...


class _OpenFile(Protocol):
    has_failed: bool

    def pass_on(self) -> None: ...
    def close(self, waiting: bool = True) -> None: ...


class Holds:
    """A var parameter or a `with` holds each pointer's cell, variant and file on its way.

    The standard forbids changing what is held. Irie does not check, so only `--iso` holds.
    """

    def __init__(self) -> None:
        self.held: list[object] = []
        self._counts: dict[int, int] = {}

    def hold(self, thing: _T) -> _T:
        self.held.append(thing)
        self._counts[id(thing)] = self._counts.get(id(thing), 0) + 1
        return thing

    def release(self, depth: int, result: object = None) -> object:
        """Let go of all that was held since there were `depth` things."""
        held, counts = self.held, self._counts
        while len(held) > depth:
            key = id(held.pop())
            if left := counts.pop(key) - 1:
                counts[key] = left
        return result

    def is_held(self, thing: object) -> bool:
        return id(thing) in self._counts


class Machine:
    def __init__(
        self,
        context: Context,
        dialect: Dialect,
        filename: str,
        handle_maker: Callable[["Machine", Type], Callable[[], object]],
        find_memory: Callable[["Machine"], Addresses],
    ) -> None:
        """The last two are built on a machine, and are imported only if the program needs them."""
        self.machine = self  # as for a file, so that `trappable` serves both
        self.context = context
        self.dialect = dialect
        self.filename = filename
        self.storage = Storage(dialect, lambda type: handle_maker(self, type))
        self.holds = Holds()
        self._find_memory = find_memory
        self.exitcode = [0]
        self.errors: list[list[Value]] = [[]]
        self._variables: dict[str, list[Value]] = {}
        self.last_error = 0
        self.stacked_cells = 0  # in the large routines now active
        self.io_error: Failure | None = None  # for Turbo's `ioresult` to fetch
        self.is_trapping = True
        self.quiet_depth = 0  # how many operations under `{$I-}` are in progress
        # The process's own current directory stays as it is, since other runs share it.
        self.directory = ""
        self.open_files: dict[_OpenFile, None] = {}
        self.concealers: list[Callable[[RunError], None]] = []
        self._services: dict[object, Value] = {}
        # The terminal replaces these, to follow the cursor and to give line editing back.
        self.write_output: Callable[[bytes], object] = context.stdout.write
        self.may_gather_output = True
        self.before_line_input: Callable[[], None] = lambda: None
        self.after_line_input: Callable[[], None] = lambda: None
        # The native engine replaces this, to give back what it has of the files.
        self.before_stalling: Callable[[], None] = lambda: None
        context.own(self)
        context.own(self.storage)
        context.flushers.append(self.flush_files)
        context.cleanup.callback(self._abandon_files)

    def close_files(self) -> None:
        for file in list(self.open_files):
            try:
                file.close()
            except Failure:
                if not file.has_failed:
                    raise

    def _abandon_files(self) -> None:
        for file in list(self.open_files):
            with suppress(Failure):
                file.close(waiting=False)

    def flush_files(self) -> None:
        for file in self.open_files:
            with suppress(OSError):  # what was not written fails again when the file is closed
                file.pass_on()

    def service(self, kind: "Callable[[Machine, *_Keys], _T]", *keys: *_Keys) -> _T:
        """This run's one `kind(machine, *keys)`, made when it is first asked for."""
        found: _T | None = self._services.get((kind, keys))
        if found is None:
            found = self._services[kind, keys] = kind(self, *keys)
        return found

    def variable(self, name: str, initial: Value) -> list[Value]:
        """The box of a built-in unit's variable."""
        return self._variables.setdefault(name, [initial])

    @property
    def memory(self) -> Addresses:
        return self._find_memory(self)

    def locate(self, name: bytes) -> str:
        """A program's file name, seen from its current directory."""
        return os.path.join(self.directory, os.fsdecode(name)) if name else ""

    def path(self, name: bytes) -> str:
        """The same, if the sandbox allows it. Raises `OSError`."""
        return self.context.policy.check_path(self.locate(name))

    def clear_errors(self) -> None:
        self.errors[:] = [[]]

    def record(self, failure: Failure) -> bool:
        """Keep a failure for the program to inspect; False if it must end the run instead."""
        if self.is_trapping and not self.quiet_depth:
            return False
        self.last_error = failure.code
        description = failure.message.encode("utf-8", "replace")[:255]
        self.errors[:] = [[[failure.code, failure.name.encode()[:16], description]]]
        return True

    def hush(self) -> None:
        self.quiet_depth += 1

    def unhush(self, _: None, result: _T) -> _T:
        self.quiet_depth -= self.quiet_depth > 0
        return result
