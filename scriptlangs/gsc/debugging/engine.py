"""The Python engine, telling a debugger of each record and letting it look in."""

import decimal
from collections.abc import Callable
from typing import Any, TypeVar

from scriptlangs.core.debug.adapter import Probe
from scriptlangs.core.debug.values import Variable
from scriptlangs.core.errors import UsageError
from scriptlangs.gsc import tree
from scriptlangs.gsc.backends.python.codegen import Module
from scriptlangs.gsc.backends.python.engine import Leave, Outlet, PythonEngine
from scriptlangs.gsc.backends.python.operations import formatting_operations
from scriptlangs.gsc.debugging import marks
from scriptlangs.gsc.debugging.showing import show
from scriptlangs.gsc.model import numbers
from scriptlangs.gsc.runtime.tables import Value
from scriptlangs.gsc.state import Run, State

_T = TypeVar("_T")

COUNTER = "input"


class WatchedEngine(PythonEngine):
    def __init__(
        self, script: tree.Script, module: Module, run: Run, state: State, probe: Probe, start: int
    ) -> None:
        """`start` is the offset at which a record is shown to arrive."""
        self._probe = probe
        self._start = start
        super().__init__(script, module, run, state, Outlet())

    def _namespace(self, state: State) -> dict[str, Any]:
        return {
            **{f"op_{name}": each for name, each in formatting_operations().items()},
            **super()._namespace(state),
            marks.ON_REACH: self._probe.reach,
            marks.ON_RETURN: self._returned,
            marks.ON_RECORD: self._record,
        }

    def _returned(self, site: int | None, result: Value) -> Value:
        self._probe.returned(site, lambda: show(result))
        return result

    def _record(self) -> None:
        """A line that the script has created is not one of the input."""
        count = 0 if self._generation else self._line.line_content().count("\n") + 1
        self._probe.count(COUNTER, range(self._number, self._number + count), self._start)

    @property
    def globals(self) -> dict[str, Any]:
        return self._scope

    @property
    def place_in_input(self) -> str | None:
        input = self._run.input
        return (
            f"line {self._number} of {input.reader.name}" if input and self._line.exists else None
        )

    def current_line(self) -> list[Variable]:
        line = self._line
        if not line.exists:
            return []
        found = [Variable("@line", show(line.line_text()))]
        if line.is_in_match:
            found.append(Variable("@match", show(line.match_text())))
        return [*found, Variable("@line.line", show(self._number))]

    def aside(self, function: Callable[[], _T]) -> _T:
        """Run code that is not part of the script's own course."""
        run = self._run
        before = run.stop, run.status, run.has_warned_of_field
        run.has_warned_of_field = True
        try:
            with decimal.localcontext(numbers.EXACT):
                return function()
        except Leave:
            raise UsageError("the expression tried to leave the line or the script") from None
        finally:
            run.stop, run.status, run.has_warned_of_field = before
