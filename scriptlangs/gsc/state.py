"""The state of one run that lies outside the script, and what an engine does with it."""

import os
from collections.abc import Mapping
from typing import Literal, NoReturn, Protocol

from scriptlangs.core.run.context import Context
from scriptlangs.core.run.outcomes import RunError
from scriptlangs.core.syntax.diagnostics import quote
from scriptlangs.gsc.io.files import NamedFiles
from scriptlangs.gsc.io.inputs import Input
from scriptlangs.gsc.io.reader import Reader
from scriptlangs.gsc.io.sinks import DiffSink, Sink
from scriptlangs.gsc.model.numbers import advice_on_number
from scriptlangs.gsc.runtime.host import HostFunction, adapt
from scriptlangs.gsc.runtime.line import refuse_no_line
from scriptlangs.gsc.runtime.tables import Value
from scriptlangs.gsc.settings import Settings
from scriptlangs.gsc.tree import Part

MAX_GENERATIONS = 100_000
MAX_CALL_DEPTH = 400_000


class Engine(Protocol):
    """Holds the script's globals and tables, and runs its code."""

    def run_part(self, part: Part) -> None: ...

    def read(self, input: Input, sink: Sink) -> None:
        """Take the records through the line blocks, until they end or `Run.stop` is set.

        What is left stays in the input's reader.
        """

    def differ(self, reader: Reader) -> DiffSink:
        """The sink for `--diff` of this input."""

    def twin(self, run: "Run") -> "Twin | None":
        """One with the same values, if another thread may edit files with it meanwhile."""


class Twin(Engine, Protocol):
    """It is closed with the engine that made it."""

    def interrupt(self) -> None:
        """Any thread can make what it is doing fail."""


class State:
    """The values of the globals, and the tables. A name that is missing has its default."""

    def __init__(self, variables: Mapping[str, Value]) -> None:
        self.variables = dict(variables)
        self.tables: dict[str, dict[str, Value]] = {}


class Run:
    def __init__(
        self, context: Context, settings: Settings, functions: Mapping[str, HostFunction]
    ) -> None:
        self.context = context
        self.settings = settings
        self.functions = {name: adapt(name, each) for name, each in functions.items()}
        self.stdout = Sink(context.stdout.write)
        self.files = NamedFiles(context, self.stdout.write, settings.encoding)
        self.input: Input | None = None
        self.separator = settings.separator if isinstance(settings.separator, str) else ","
        self.stop: Literal["file", "all"] | None = None
        self.status = 0
        self.has_warned_of_field = False

    def current_input(self) -> Input:
        return self.input or refuse_no_line()

    def set_status(self, status: int) -> None:
        if not 0 <= status <= 255:
            raise RunError(f"an exit status goes from 0 to 255, and cannot be {status}")
        self.status = status

    def warn_of_field(self, text: str, line: int) -> None:
        """For a field that is compared with a number and is none."""
        if not self.has_warned_of_field:
            self.has_warned_of_field = True
            advice = advice_on_number(text)
            message = f"{quote(text)} is not a number, so comparing it with one gives false"
            place = f"{self.current_input().reader.name}:{line}"
            self.context.warn(place, f"{message}; {advice}" if advice else message)

    def describe_record(self, text: str, line: int) -> str:
        """The note for an error."""
        first = text[:1000].partition("\n")[0].removesuffix("\r")
        return f"while reading line {line} of {self.current_input().reader.name}: {quote(first)}"


def core_count() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def refuse_generation(title: str) -> NoReturn:
    raise RunError(
        f"{title} has kept creating lines for {MAX_GENERATIONS:,} generations",
        "a new line starts at the first block, so it must not match this one for ever",
    )
