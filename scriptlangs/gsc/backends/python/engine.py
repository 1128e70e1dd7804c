"""Runs a generated module: the loop over records, and the operations that need the run."""

import decimal
import re
from collections.abc import Callable
from typing import Any

from scriptlangs.core.encodings import decode_utf8, encode
from scriptlangs.core.run.outcomes import RunError
from scriptlangs.gsc import tree
from scriptlangs.gsc.backends.python.codegen import Module, part_name, python_name
from scriptlangs.gsc.backends.python.operations import (
    OPERATIONS,
    deeper,
    formatting_operations,
)
from scriptlangs.gsc.call_graph import operations
from scriptlangs.gsc.io.files import STDERR
from scriptlangs.gsc.io.inputs import Input
from scriptlangs.gsc.io.reader import Block, Reader
from scriptlangs.gsc.io.records import Endings
from scriptlangs.gsc.io.sinks import DiffSink, Sink
from scriptlangs.gsc.model import numbers
from scriptlangs.gsc.runtime import fields, tables
from scriptlangs.gsc.runtime.editing import flattened
from scriptlangs.gsc.runtime.line import Line, refuse_no_line
from scriptlangs.gsc.state import MAX_GENERATIONS, Run, State, refuse_generation

_OF_THE_LINE = (
    "line_text line_content line_length line_substr set_line set_content edit_line match_text "
    "match_start set_match group field field_count field_start field_end field_range set_field"
)
_OF_THE_ENGINE = (
    "line_number file_name is_last field_number header_name separator csv_field number_vs_field "
    "field_vs_number write_print write_prerr write_after write_file read_file next_line next_file "
    "exit_run"
)
_INVALID_BYTE = "[\udc80-\udcff]"
_DEFAULTS = {tree.Kind.TEXT: "", tree.Kind.NUMBER: 0, tree.Kind.TRUTH: False}


class Leave(Exception):
    pass


class Outlet:
    """All that a script does to the outside world passes through here."""

    def send(self, write: Callable[[bytes], object], data: bytes) -> None:
        write(data)

    def settle(self) -> None:
        """The script is about to do what could not be done a second time."""

    def refuel(self) -> int:
        """How many more steps a metered module may take before it asks again."""
        return -1


class PythonEngine:
    def __init__(
        self, script: tree.Script, module: Module, run: Run, state: State, outlet: Outlet
    ) -> None:
        self._script = script
        self._module = module
        self._run = run
        self._outlet = outlet
        self._line = Line()
        self._sink = run.stdout
        line_ends = run.settings.line_ends or "\n"
        self._endings = self._plain_endings = Endings(line_ends, line_ends)
        self._looks_ahead = "is_last" in operations(script, script.rules)
        self._number = self._generation = 0
        self._at_last = self._is_deleted = self._has_read = False
        self._afters: list[str] = []
        self._created: list[tuple[int, str]] = []
        self._scope = run.context.own(module.unit.execute(self._namespace(state)))
        run.context.own(self)

    def _namespace(self, state: State) -> dict[str, Any]:
        known = {**OPERATIONS, "set_status": self._run.set_status}
        if any(name.startswith("format") for name in operations(self._script, self._script.roots)):
            known.update(formatting_operations())
        known.update({name: getattr(self._line, name) for name in _OF_THE_LINE.split()})
        known.update({name: getattr(self, f"_{name}") for name in _OF_THE_ENGINE.split()})
        namespace: dict[str, Any] = {f"op_{name}": each for name, each in known.items()}
        for variable in self._script.globals:
            value = state.variables.get(variable.name, _DEFAULTS[variable.kind])
            namespace[python_name("variable", variable.name)] = value
        for table in self._script.tables:
            namespace[python_name("table", table.name)] = state.tables.setdefault(table.name, {})
        return {
            **namespace,
            **self._module.constants,
            "_visit": self._line.visit,
            "_end_block": self._end_block,
            "_keys_in_order": tables.keys_in_order,
            "_call_host": self._call_host,
            "_deeper": deeper,
            "_Leave": Leave,
            "_fuel": 1,
            "_refuel": self._outlet.refuel,
        }

    def variables(self) -> dict[str, tables.Value]:
        """The globals as they are now. The tables are those of the state, changed in place."""
        names = [each.name for each in self._script.globals]
        for table in self._module.edited.intersection(self._script.tables):
            flattened(self._scope[python_name("table", table.name)])
        return flattened({name: self._scope[python_name("variable", name)] for name in names})

    def run_part(self, part: tree.Part) -> None:
        self._line.load(None)
        self._sink, self._endings = self._run.stdout, self._plain_endings
        self._number = self._run.input.next_line - 1 if self._run.input else 0
        if self._script.parts[part]:
            self._call(lambda: self._attempt(part_name(part)))

    def _call(self, function: Callable[[], object]) -> None:
        with decimal.localcontext(numbers.EXACT):
            self._run.context.call(function)

    def _attempt(self, name: str) -> None:
        try:  # noqa: SIM105
            self._scope[name]()
        except Leave:
            pass

    def read(self, input: Input, sink: Sink) -> None:
        while not self._run.stop and (block := input.read()):
            self.process(input, block, sink)

    def differ(self, reader: Reader) -> DiffSink:
        from scriptlangs.gsc.io.diff import Differ

        return Differ(reader.name, self._run.stdout.write)

    def twin(self, run: Run) -> None:
        """Python's threads would only take turns."""

    def process(self, input: Input, block: Block, sink: Sink) -> None:
        """What it cannot take of the block goes back to the reader."""
        try:
            text, is_valid = block.data.decode(), True
        except UnicodeDecodeError:
            text, is_valid = decode_utf8(block.data), False
        records = list(input.records.cut(text, block.is_final))
        last = len(records) - 1 - bool(records and input.records.is_gap(records[-1]))
        ends_input = block.is_final and sum(map(len, records)) == len(text)
        if self._looks_ahead and not block.is_final:
            del records[max(last, 0) :]
        self._sink, self._line.cutter = sink, input.cutter
        forced, taken = input.forced_endings(block), 0

        def take_records() -> None:
            nonlocal taken, is_valid
            while taken < len(records) and not self._run.stop:
                if not is_valid and re.search(_INVALID_BYTE, records[taken]):
                    self._outlet.send(lambda _: input.reader.warn_of_invalid_bytes(), b"")
                    is_valid = True
                self._at_last = ends_input and taken == last
                self._take(input, records[taken], forced)
                taken += 1

        try:
            self._call(take_records)
        except RunError as error:
            error.notes.append(self._run.describe_record(records[taken], input.next_line))
            raise
        rest = encode(text[sum(map(len, records[:taken])) :])
        input.leave(block, rest, is_wanted=not self._run.stop)

    def _take(self, input: Input, record: str, forced: Endings | None) -> None:
        text, self._endings = input.records.unify(record, forced, input.usual_ending)
        self._number = input.next_line
        if input.records.is_gap(record):
            # The blank lines after a paragraph go where it goes.
            self._write_line("" if input.is_dropping_gap else text)
        else:
            self._created.append((0, text))
            while self._created:
                self._run_blocks(lacks_newline=not record.endswith("\n"))
            input.is_dropping_gap = self._is_deleted
        input.usual_ending = self._endings.last
        input.next_line += record.count("\n", 0, -1) + 1
        if self._sink.is_diff:
            self._outlet.send(self._sink.replaces, encode(record))

    def _run_blocks(self, lacks_newline: bool) -> None:
        self._generation, text = self._created.pop()
        self._is_deleted = False
        if not self._run.stop:
            self._line.load(text)
            self._attempt("_rules")
            text = self._line.line_text()
        self._write_line(text)
        if self._afters:
            is_open = lacks_newline and text[-1:] not in "\n" and not self._run.settings.quiet
            for each in ["\n"] * is_open + self._afters:
                self._outlet.send(self._sink.write, encode(self._endings.restore(each)))
            self._afters.clear()

    def _write_line(self, text: str) -> None:
        if text and not self._run.settings.quiet:
            self._outlet.send(self._sink.write, encode(self._endings.restore(text)))

    def _end_block(self, title: str) -> bool:
        """Whether the line is gone. One that is now several lines is split."""
        line = self._line
        line.end_block()
        if not line.is_edited:
            return False
        first, *others = self._run.current_input().records.split(line.line_text())
        if others:
            if self._generation + 1 >= MAX_GENERATIONS:
                refuse_generation(title)
            self._created += [(self._generation + 1, each) for each in reversed(others)]
        line.load(first)
        self._is_deleted = not first
        return self._is_deleted

    # Operations

    def _next_line(self) -> None:
        if not self._line.exists:
            refuse_no_line()
        self._end_block("this block")

    def _next_file(self) -> None:
        self._next_line()
        self._run.stop = "file"

    def _exit_run(self) -> None:
        if self._line.exists:
            self._next_line()
        self._run.stop = "all"

    def _line_number(self) -> int:
        self._run.current_input()
        return self._number

    def _file_name(self) -> str:
        return self._run.current_input().path

    def _is_last(self) -> bool:
        return self._at_last if self._line.exists else refuse_no_line()

    def _field_number(self, name: str) -> int:
        return self._run.current_input().field_number(name)

    def _header_name(self, number: int) -> str:
        return self._run.current_input().header_name(number)

    def _separator(self) -> str:
        return self._run.separator

    def _csv_field(self, value: str, is_alone: bool) -> str:
        return fields.csv_field(value, self._run.separator, is_alone)

    def _number_vs_field(self, accepted: int, number: numbers.Number, text: str) -> bool:
        if (other := numbers.parse_number(text)) is not None:
            return bool(accepted & numbers.order(number, other))
        if self._number != 1 and text.strip() and not self._run.has_warned_of_field:
            line = self._number
            self._outlet.send(lambda _: self._run.warn_of_field(text, line), b"")
        return False

    def _field_vs_number(self, accepted: int, text: str, number: numbers.Number) -> bool:
        return self._number_vs_field(numbers.mirrored(accepted), number, text)

    def _write_print(self, text: str) -> None:
        endings = self._endings if self._sink.is_file else self._plain_endings
        self._outlet.send(self._sink.write, encode(endings.restore(_as_line(text))))

    def _write_prerr(self, text: str) -> None:
        self._outlet.send(self._run.context.stderr.write, encode(_as_line(text)))

    def _write_after(self, text: str) -> None:
        if not self._line.exists:
            refuse_no_line()
        self._afters.append(_as_line(text))

    def _write_file(self, text: str, name: str) -> None:
        files = self._run.files
        if self._has_read:
            self._outlet.settle()
        channel = files.channel(name)
        if channel == STDERR:
            self._write_prerr(text)
        else:
            data = encode(self._plain_endings.restore(_as_line(text)))
            self._outlet.send(lambda data: files.write(channel, data), data)

    def _read_file(self, name: str) -> str:
        self._has_read = True
        if self._run.files.has_written or not self._run.files.is_regular(name):
            self._outlet.settle()
        return self._run.files.read(name)

    def _call_host(self, name: str, *arguments: tables.Value) -> tables.Value:
        self._outlet.settle()
        return self._run.functions[name](*arguments)


def _as_line(text: str) -> str:
    return text if text.endswith("\n") else text + "\n"
