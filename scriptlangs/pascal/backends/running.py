"""One run of generated code."""

from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from scriptlangs.core.run.context import Context, Explainer
from scriptlangs.core.run.outcomes import Exit, RunError
from scriptlangs.pascal.dialect import Dialect
from scriptlangs.pascal.model import types
from scriptlangs.pascal.runtime.failures import Failure
from scriptlangs.pascal.runtime.machine import Addresses, Machine
from scriptlangs.pascal.runtime.text import StandardFiles, TextFile

_T = TypeVar("_T")
_WITH_EXCEPTIONS = {"unit sysutils", "unit math", "unit strutils", "unit dateutils"}


class Run:
    def __init__(
        self, context: Context, dialect: Dialect, filename: str, uses: frozenset[str]
    ) -> None:
        self.machine = machine = Machine(context, dialect, filename, _make_handle, _memory)
        self._uses = uses
        self._files = machine.service(StandardFiles)
        if "unit crt" in uses:
            from scriptlangs.pascal.library.turbo import crt

            crt.start(machine, is_asked_where=bool(uses & {"wherex", "wherey"}))
        elif uses & {"wherex", "wherey"}:
            from scriptlangs.pascal.library.terminal import Screen

            machine.service(Screen).follow_output()

    def namespace(self) -> dict[str, object]:
        """The globals through which generated code reaches this run."""
        return {
            **({"v0_stderr": self._files.error} if self.machine.dialect.turbo else {}),
            "machine": self.machine,
            "v0_input": self._files.input,
            "v0_output": self._files.output,
            "v0_exitcode": self.machine.exitcode,
            "v0_errors": [self.machine.errors],
        }

    def call(self, function: Callable[[], _T]) -> _T:
        """Run generated code, so that any fault leaves as a `RunError` that is fit to show."""
        try:
            return self.machine.context.call(function, self.explainer())
        except RunError as error:
            self.make_presentable(error)
            raise

    def explainer(self) -> Explainer:
        if not self.machine.dialect.turbo:
            return _explain
        from scriptlangs.pascal.runtime import exceptions

        return exceptions.explain

    def make_presentable(self, error: RunError) -> None:
        if self.machine.dialect.turbo:
            from scriptlangs.pascal.runtime import exceptions

            error.status = exceptions.status_of(error, not _WITH_EXCEPTIONS.isdisjoint(self._uses))
        for conceal in self.machine.concealers:
            conceal(error)

    def program(self, main: Callable[[], object]) -> int:
        """Run a main program, close its files and give its exit status."""
        machine = self.machine
        try:
            main()
        except Exit as leaving:
            machine.exitcode[0] = leaving.status
        except RunError:
            with suppress(Failure):
                machine.close_files()
            raise
        machine.close_files()
        if machine.dialect.iso:
            self._files.output.end_line()
        return machine.exitcode[0] & 255


def _make_handle(machine: Machine, type: types.Type) -> Callable[[], object]:
    if machine.dialect.turbo and isinstance(type, types.File):
        from scriptlangs.pascal.library.turbo.text_files import TurboText

        if type is types.TEXT:
            return lambda: TurboText(machine)
        from scriptlangs.pascal.library.turbo.binary_files import BinaryFile

        return lambda: BinaryFile(machine, type)
    if type is types.TEXT:
        return lambda: TextFile(machine)
    if isinstance(type, types.File):
        from scriptlangs.pascal.runtime.typed import TypedFile

        return lambda: TypedFile(machine, type)
    from scriptlangs.pascal.library.folders import Listing

    return Listing


def _memory(machine: Machine) -> Addresses:
    from scriptlangs.pascal.library.addresses import Memory

    return machine.service(Memory)


def _explain(fault: Exception) -> RunError | None:
    """What a program can still do wrong where checks are off, or through raw bytes."""
    if isinstance(fault, IndexError | NameError):
        return RunError("an index is out of range, or a variable no longer exists")
    if isinstance(fault, OverflowError | ValueError):
        return RunError("a value is out of range")
    if isinstance(fault, TypeError):
        return RunError("a value is undefined")
    return None
