"""One instance of a script's module, and the pieces of work that it can be given."""

import codecs
from collections.abc import Callable
from typing import NamedTuple, cast

from scriptlangs.core.native.library import Compiled
from scriptlangs.core.native.machine import Abandoned, Machine, packed, unpacked
from scriptlangs.core.run import tracebacks
from scriptlangs.core.run.outcomes import RunError
from scriptlangs.core.syntax.nodes import walk
from scriptlangs.core.syntax.source import Source
from scriptlangs.gsc.backends.native import protocol
from scriptlangs.gsc.backends.native.services import services_of
from scriptlangs.gsc.io.sinks import Sink
from scriptlangs.gsc.state import Run
from scriptlangs.gsc.tree import Script


class Outcome(NamedTuple):
    """`main` is a view, which holds while the worker does one more piece of work.

    `record` is the line and the text of the one at which the `fault` came.
    """

    main: bytes
    events: bytes
    stop: int
    status: int
    fault: Exception | None = None
    record: tuple[int, str] | None = None


class Delivery:
    """Takes what a module has written to where it belongs."""

    def __init__(self, run: Run) -> None:
        self.sink: Sink = run.stdout
        self._run = run
        self._hunk: list[bytes] = []
        self._added: list[bytes] = []

    def write(self, main: bytes, events: bytes) -> None:
        for channel, data in unpacked(main, events):
            if channel is None:
                self.sink.write(data)
            elif channel < protocol.INVALID_BYTES:
                self._run.files.write(channel, data)
            else:
                self._on_event(channel, data)

    def _on_event(self, channel: int, data: bytes) -> None:
        match channel:
            case protocol.INVALID_BYTES:
                self._run.current_input().reader.warn_of_invalid_bytes()
            case protocol.NOT_A_NUMBER:
                line, _, text = data.decode("utf-8", "surrogateescape").partition(" ")
                self._run.warn_of_field(text, int(line))
            case protocol.HOLD_HUNK:
                self._hunk.append(data)
            case protocol.HOLD_ADDED:
                self._added.append(data)
            case protocol.JOIN_ADDED:
                self._hunk += self._added
                self._added = []
            case protocol.WRITE_HUNK:
                for piece in self._hunk:
                    self.sink.write(piece)
                self._hunk = []


class Worker:
    def __init__(
        self, source: Source, script: Script, code: Compiled, run: Run, delivery: Delivery
    ) -> None:
        self._source = source
        self._script = script
        self._run = run
        self._delivery = delivery
        self._postponed: tuple[str, int, list[str]] | None = None
        self.machine = Machine(code, {**services_of(run), "deliver_output": delivery.write})

    def call(self, entry: str, *arguments: int, inbox: bytes | None = None, line: int = 0) -> None:
        """Run an exported function outside any line."""
        machine = self.machine

        def action() -> None:
            if inbox is not None:
                machine.send(inbox)
            machine.enter("start_work", False, False, line)
            machine.enter(entry, *arguments)

        machine.submit(lambda: self.attempt(action, is_reading=False))
        self.finish()

    def before_next_work(self, entry: str, argument: int, texts: list[str]) -> None:
        """As `call`, without the cost of a trip to the machine's thread. The latest one counts."""
        self._postponed = entry, argument, texts

    def catch_up(self) -> None:
        if self._postponed:
            self.machine.call(self._do_postponed)

    def _do_postponed(self) -> None:
        if self._postponed:
            entry, argument, texts = self._postponed
            self.machine.send(packed(texts))
            self.machine.enter(entry, argument)
            self._postponed = None

    def attempt(self, action: Callable[[], object], is_reading: bool) -> Outcome:
        """For the machine's thread. What was written before a fault is not lost."""
        machine, fault, record = self.machine, None, None
        try:
            self._do_postponed()
            action()
        except Abandoned:
            raise
        except Exception as error:
            fault = error.with_traceback(None)
            self._attach_calls(fault)
            if is_reading and not isinstance(error, MemoryError):
                machine.enter("failed_record")
                line, start, size = machine.results(3)
                first = machine.read(start, min(size, 4000))
                record = line, _decoded(first)
        try:
            machine.enter("finish_work")
        except MemoryError as error:
            return Outcome(b"", b"", 0, -1, fault or error)
        start, size, events_start, events_size, stop, status = machine.results(6)
        main, events = (
            cast(bytes, machine.view(start, size)),
            machine.read(events_start, events_size),
        )
        return Outcome(main, events, stop, status, fault, record)

    def finish(self) -> None:
        """Wait for the oldest work, and make its outcome part of the run."""
        run, record = self._run, None

        def conclude() -> None:
            nonlocal record
            try:
                outcome: Outcome = self.machine.finish()
            except BaseException as fault:
                self._attach_calls(fault)
                raise
            self._delivery.write(outcome.main, outcome.events)
            if outcome.fault:
                record = outcome.record
                raise outcome.fault
            run.stop = protocol.STOPS[outcome.stop] or run.stop
            run.status = run.status if outcome.status < 0 else outcome.status

        try:
            run.context.call(conclude)
        except RunError as error:
            if record:
                error.notes.append(run.describe_record(record[1], record[0]))
            raise

    def _attach_calls(self, fault: BaseException) -> None:
        functions = self._script.functions.values()
        titles = {node.at: function.name for function in functions for node in walk(function)}
        outermost, *inner = self.machine.sites()
        calls = [(titles.get(site, ""), self._source, site) for site in inner]
        tracebacks.attach(fault, [("", self._source, outermost), *calls])


def _decoded(start: bytes) -> str:
    """The start of a text of the module, which may end inside a character."""
    return codecs.getincrementaldecoder("utf-8")("surrogatepass").decode(start)
