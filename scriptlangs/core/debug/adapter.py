"""What a language gives the debugger: a `LanguageAdapter` class in its `debugging` module.

The adapter compiles the script with a call of `Probe.reach` before each statement.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from types import FrameType
from typing import ClassVar, Protocol

from scriptlangs.core.debug.calls import Call, Standing, calls_of, is_generated, standing, title_of
from scriptlangs.core.debug.sites import Site
from scriptlangs.core.debug.values import Scope, Value
from scriptlangs.core.run.context import Context
from scriptlangs.core.run.driver import Driver
from scriptlangs.core.run.outcomes import RunError
from scriptlangs.core.syntax.source import Source


class Probe(Protocol):
    """The debugger, as an adapter and its generated code see it. All but `site` may stop."""

    def site(self, source: Source, offset: int, routine: str | None = None) -> int:
        """The number of a place to stop at, the same each time. It may be asked for in mid-run.

        `routine` names the routine of which this is the first statement.
        """

    def reach(self, site: int) -> None:
        """The statement is about to run."""

    def returned(self, site: int | None, value: Callable[[], Value] | None = None) -> None:
        """A call made by the statement at `site` has just ended.

        Without this, `finish` goes on to the caller's next statement.
        """

    def count(self, counter: str, numbers: range, offset: int) -> None:
        """One of `Adapter.counters` has come to these numbers, at this place in the script.

        If it comes before any statement, the run makes its first stop here.
        """

    def fail(self, error: RunError, fault: BaseException) -> None:
        """Stop now for a fault that nothing will handle, before clean-up code changes variables.

        Otherwise the stop comes when the error has left `Adapter.run`.
        """


class Adapter(ABC):
    """Its methods are called in the script's thread; `check` also in any other."""

    # What else a breakpoint can name, as in `break input 12`: the word, and what it counts.
    counters: ClassVar[Mapping[str, str]] = {}
    # Whether a run can bring in further files, in which a breakpoint may be set beforehand.
    loads_files: ClassVar[bool] = False
    # Whether a step always ends at the next statement, also within a line.
    steps_by_statement: ClassVar[bool] = False

    def __init__(self, driver: Driver, source: Source, context: Context, probe: Probe) -> None:
        """A subclass compiles the script here, and names its sites. Raises `CompileError`."""
        self.source = source
        self.context = context
        self.probe = probe

    @abstractmethod
    def run(self) -> int | None:
        """As `Driver.run`."""

    @abstractmethod
    def scopes(self, call: Call) -> Sequence[Scope]:
        """The variables that a call can see, the nearest first. It runs none of the script."""

    @abstractmethod
    def evaluate(self, expression: str, call: Call) -> Value:
        """Called inside `Context.call`, with the probe deaf. Raises `ScriptError`."""

    @abstractmethod
    def holds(self, condition: str, call: Call) -> bool:
        """As `evaluate`, by the language's rule of truth. It may be called very often."""

    def check(self, condition: str, site: Site) -> None:  # noqa: B027
        """Raise `ScriptError` if the condition is sure to be wrong there."""

    def remarks(self) -> Sequence[str]:
        """Lines to show at each stop."""
        return ()

    def fold(self, name: str) -> str:
        """The same for two spellings of one routine's name."""
        return name

    def calls(self, frames: Sequence[Standing]) -> list[Call]:
        """The call stack, innermost first, for these frames, outermost first."""
        return calls_of(frames)

    def innermost(self, frame: FrameType) -> Call | None:
        """The first of `calls`, without a walk through the whole stack."""
        owner = self.activation(frame)
        calls = self.calls(standing(frame, owner if isinstance(owner, FrameType) else None))
        return calls[0] if calls else None

    def activation(self, frame: FrameType) -> object:
        """What tells the innermost call from all others, by identity; None for the top level.

        `frame` is the one that called the probe. This must not take time in a deep stack.
        """
        outer: FrameType | None = frame
        while outer and not (is_generated(outer) and title_of(outer) is not None):
            outer = outer.f_back
        return outer


AdapterClass = Callable[[Driver, Source, Context, Probe], Adapter]
