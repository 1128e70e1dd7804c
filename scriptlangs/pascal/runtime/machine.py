"""The state of one run of a program."""

import os
from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING, Any, TypeVar

from scriptlangs.core.run.context import Context
from scriptlangs.core.run.outcomes import Exit, RunError
from scriptlangs.pascal import types
from scriptlangs.pascal.dialect import Dialect
from scriptlangs.pascal.runtime.failures import Failure
from scriptlangs.pascal.runtime.files import File
from scriptlangs.pascal.runtime.heap import Heap
from scriptlangs.pascal.runtime.storage import Storage
from scriptlangs.pascal.runtime.text import TextFile

if TYPE_CHECKING:
    from scriptlangs.pascal.library.addresses import Memory

_T = TypeVar("_T")


class Machine:
    def __init__(self, context: Context, dialect: Dialect, filename: str) -> None:
        self.machine = self  # as for a file, so that `trappable` serves both
        self.context = context
        self.dialect = dialect
        self.filename = filename
        self.storage = Storage(self)
        self.heap = Heap(self)
        self.exitcode = [0]
        self.errors: list[list[Any]] = [[]]
        self.last_error = 0
        self.stacked_cells = 0  # in the large routines now active
        self.is_trapping = True
        self.quiet_depth = 0  # how many operations under `{$I-}` are in progress
        # The process's own current directory stays as it is, since other runs share it.
        self.directory = ""
        self.open_files: dict[File, None] = {}
        self.concealers: list[Callable[[RunError], None]] = []
        self._services: dict[object, Any] = {}
        # The terminal replaces these, to follow the cursor and to give line editing back.
        self.write_output: Callable[[bytes], object] = context.stdout.write
        self.before_line_input: Callable[[], None] = lambda: None
        self.after_line_input: Callable[[], None] = lambda: None
        self.input = TextFile(self, types.TEXT, "input")
        self.output = TextFile(self, types.TEXT, "output")
        self.input.become_standard(writing=False)
        self.output.become_standard(writing=True)
        context.flushers.append(self.flush_files)
        context.cleanup.callback(self._abandon_files)

    def namespace(self) -> dict[str, Any]:
        """The globals through which generated code reaches this run."""
        return {
            "machine": self,
            "v0_input": self.input,
            "v0_output": self.output,
            "v0_exitcode": self.exitcode,
            "v0_errors": [self.errors],
        }

    def prepare_for(self, uses: frozenset[str]) -> None:
        """Set up what only some programs need; the cursor is followed only if asked for."""
        if "long strings" in uses:
            # Once glibc has freed a block this large, it stops mapping fresh pages for each
            # smaller one, which would cost a growing string several times more than its copying.
            bytes(4 * types.MAX_STRING)
        if uses & {"wherex", "wherey"}:
            from scriptlangs.pascal.library.terminal import Screen

            self.service(Screen).follow_output()

    def call(self, function: Callable[[], _T]) -> _T:
        """Run generated code, so that any fault leaves as a `RunError` that is fit to show."""
        try:
            return self.context.call(function, _explain)
        except RunError as error:
            for conceal in self.concealers:
                conceal(error)
            raise

    def run(self, main: Callable[[], object]) -> int:
        """Run a main program, close its files and give its exit status."""
        try:
            main()
        except Exit as leaving:
            self.exitcode[0] = leaving.status
        except RunError:
            with suppress(Failure):
                self._close_files()
            raise
        self._close_files()
        if self.dialect.iso:
            self.output.end_line()
        return self.exitcode[0] & 255

    def start_entry(self) -> None:
        """Forget what an error in the REPL's last entry may have left half done."""
        self.quiet_depth = 0
        self.heap.release(0)

    def end_entry(self) -> None:
        self.before_line_input()
        if self.context.stdout.is_terminal:
            self.start_line()

    def start_line(self) -> None:
        from scriptlangs.pascal.library.terminal import Screen

        if self.service(Screen).column > 1:
            self.write_output(b"\n")

    def _close_files(self) -> None:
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
            if file.writer is not None:
                with suppress(OSError):  # what was not written fails again when the file is closed
                    file.writer.flush()

    def service(self, kind: "Callable[[Machine], _T]") -> _T:
        """This run's one instance of `kind`, made when it is first asked for."""
        if kind not in self._services:
            self._services[kind] = kind(self)
        found: _T = self._services[kind]
        return found

    @property
    def memory(self) -> "Memory":
        from scriptlangs.pascal.library.addresses import Memory

        return self.service(Memory)

    def argument(self, number: int) -> bytes:
        arguments = self.context.args
        return os.fsencode(arguments[number - 1]) if 0 < number <= len(arguments) else b""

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
        self.quiet_depth -= 1
        return result


def _explain(fault: Exception) -> RunError | None:
    """What a program can still do wrong where checks are off, or through raw bytes."""
    if isinstance(fault, IndexError | NameError):
        return RunError("an index is out of range, or a variable no longer exists")
    if isinstance(fault, OverflowError | ValueError):
        return RunError("a value is out of range")
    if isinstance(fault, TypeError):
        return RunError("a value is undefined")
    return None
