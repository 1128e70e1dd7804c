"""Runs a script's module."""

from functools import partial
from typing import get_args

from scriptlangs.core.encodings import decode_utf8
from scriptlangs.core.native import Unavailable
from scriptlangs.core.native.machine import packed
from scriptlangs.core.syntax.source import Source
from scriptlangs.gsc import tree
from scriptlangs.gsc.backends.native.building import Built
from scriptlangs.gsc.backends.native.pipeline import Pipeline
from scriptlangs.gsc.backends.native.services import for_module
from scriptlangs.gsc.backends.native.worker import Delivery, Worker
from scriptlangs.gsc.call_graph import operations
from scriptlangs.gsc.io.inputs import Input
from scriptlangs.gsc.io.reader import Reader
from scriptlangs.gsc.io.sinks import DiffSink, Sink
from scriptlangs.gsc.state import Run, State, core_count

# What the further workers may take together: for their blocks, and copies of the script's data.
_CREW_MEMORY = 96 << 20
_MEMORY_A_WORKER = 8 << 20


class NativeEngine:
    """Raises `Unavailable`. It must be closed."""

    def __init__(self, source: Source, script: tree.Script, built: Built, run: Run) -> None:
        self._source = source
        self._script = script
        self._built = built
        self._run = run
        self._delivery = Delivery(run)
        self._make_worker = partial(Worker, source, script, built.code, run, self._delivery)
        self._first = self._make_worker()
        self._others: list[Worker] = []
        self._twins: list[NativeEngine] = []
        self._is_twin = False
        self._told: tuple[Input | None, str] | None = None
        self._serial = 0

    def close(self) -> None:
        for worker in (self._first, *self._others):
            worker.machine.close()
        for twin in self._twins:
            twin.close()

    def twin(self, run: Run) -> "NativeEngine | None":
        script, machine = self._script, self._first.machine
        around_files = [*script.parts["file start"], *script.parts["file end"]]
        if self._built.carries_state or self._built.has_totals:
            return None
        if any(body.statements for body in around_files):
            return None
        if {"write_file", "read_file"} & operations(script, script.rules):
            return None
        if (len(self._twins) + 1) * (machine.size + _MEMORY_A_WORKER) > _CREW_MEMORY:
            return None
        try:
            self._twins.append(twin := NativeEngine(self._source, script, self._built, run))
            twin._first.machine.become(machine)
        except (Unavailable, MemoryError):
            return None
        twin._is_twin, twin._serial = True, self._serial
        return twin

    def interrupt(self) -> None:
        self._first.machine.interrupt()

    def restore(self, state: State) -> None:
        """Before anything runs."""
        if not (state.variables or any(state.tables.values())):
            return
        values = [
            state.variables.get(each.name, "" if each.kind is tree.Kind.TEXT else 0)
            for each in self._script.globals
        ]
        for table in self._script.tables:
            entries = state.tables.get(table.name, {})
            values += [len(entries), *[each for entry in entries.items() for each in entry]]
        self._first.call("restore_state", inbox=packed(map(for_module, values)))

    def _tell_input(self) -> None:
        input, separator = told = self._run.input, self._run.separator
        if told != self._told:
            self._told, self._serial = told, self._serial + 1
            texts = [separator, input.path if input else ""]
            self._first.before_next_work("change_input", self._serial if input else 0, texts)

    def run_part(self, part: tree.Part) -> None:
        if any(body.statements for body in self._script.parts[part]):
            self._tell_input()
            self._delivery.sink = self._run.stdout
            line = self._run.input.next_line - 1 if self._run.input else 0
            self._first.call("run_part", get_args(tree.Part).index(part), line=line)

    def read(self, input: Input, sink: Sink) -> None:
        self._tell_input()
        self._delivery.sink = self._run.stdout if sink.is_diff else sink
        crew = (lambda: [self._first]) if sink.is_diff or self._is_twin else self._crew
        Pipeline(self._run, input, sink.is_file, self._first, crew).run()

    def _crew(self) -> list[Worker]:
        """Copies of the first worker as it is now, and that one too unless it keeps the totals."""
        first = self._first.machine
        if self._built.carries_state or self._run.context.limits.max_memory:
            return [self._first]
        self._first.catch_up()
        crew = [] if self._built.has_totals else [self._first]
        count = min(core_count() - len(crew), _CREW_MEMORY // (first.size + _MEMORY_A_WORKER))
        if len(crew) + count < 2:
            return [self._first]
        try:
            while len(self._others) < count:
                self._others.append(self._make_worker())
            for worker in self._others[:count]:
                worker.machine.become(first)
        except (Unavailable, MemoryError):
            return [self._first]
        return crew + self._others[:count]

    def differ(self, reader: Reader) -> DiffSink:
        return _Differ(self._first, self._delivery, self._run, reader.name)


class _Differ(DiffSink):
    """The module makes the hunks. This passes on what goes through no block."""

    def __init__(self, worker: Worker, delivery: Delivery, run: Run, name: str) -> None:
        super().__init__(name, lambda data: self._call("add_to_diff", False, data=data))
        self._worker = worker
        delivery.sink = run.stdout
        self._call("begin_diff", data=self.heading)

    def _call(self, entry: str, *arguments: int, data: bytes) -> None:
        self._worker.call(entry, *arguments, inbox=packed([decode_utf8(data)]))

    def replaces(self, old: bytes) -> None:
        if old:
            self._call("add_to_diff", True, data=old)

    def close(self) -> None:
        self._worker.call("end_diff")
