"""Runs a script over its inputs."""

from collections.abc import Callable, Iterator
from typing import Literal, NamedTuple, TypeVar

from scriptlangs.gsc.call_graph import operations
from scriptlangs.gsc.io.inputs import Input, open_reader
from scriptlangs.gsc.io.reader import Reader
from scriptlangs.gsc.io.sinks import Sink
from scriptlangs.gsc.state import Engine, Run
from scriptlangs.gsc.tree import Script

_T = TypeVar("_T")


class Destination(NamedTuple):
    kind: Literal["stdout", "in place", "diff"] = "stdout"
    edits_binary: bool = False


class Runner:
    """The inputs are the context's arguments."""

    def __init__(self, script: Script, run: Run, engine: Engine, is_set_up: bool = False) -> None:
        self._script = script
        self._run = run
        self._engine = engine
        self._context = run.context
        self._wrote_header = False
        self.is_set_up = is_set_up  # the top level has run

    def run(self, take_all: Callable[[list[str]], None] | None = None) -> int:
        """Gives the exit status. `take_all` is for results that do not go to standard output."""
        run, paths = self._run, self._context.args or ["-"]
        self._context.flushers.append(run.files.flush)
        try:
            (take_all or self._print_all)(paths)
        finally:
            self._context.flushers.remove(run.files.flush)
            run.files.close()
        return run.status

    def _print_all(self, paths: list[str]) -> None:
        for path in self.taken(paths):
            with open_reader(self._context, path, self._run.settings.encoding) as reader:
                self.process(path, reader, self._run.stdout)
            self.end_file()
        self.finish()

    def taken(self, inputs: list[_T]) -> Iterator[_T]:
        """The inputs that the script gets to. The top level runs first."""
        script, settings = self._script, self._run.settings
        reads_input = script.reads_input or settings.line_ends or settings.skip
        # A `$csv` at the top level has to wait for the first input's separator.
        is_guessed = settings.record == "csv" and not settings.separator
        if not (
            reads_input and is_guessed and "separator" in operations(script, script.parts["setup"])
        ):
            self.set_up()
        for each in inputs if reads_input else ():
            if self._run.stop:
                return
            yield each

    def set_up(self) -> None:
        if not self.is_set_up:
            self.is_set_up = True
            self._engine.run_part("setup")

    def finish(self) -> None:
        self.set_up()
        self._engine.run_part("end")

    def process(self, path: str, reader: Reader, sink: Sink) -> None:
        run = self._run
        input = Input(path, reader, run.settings, self._context)
        input.keeps_cr = not sink.is_diff  # a diff knows no lines that end in CR
        run.separator = input.separator if isinstance(input.separator, str) else ","
        self.set_up()
        run.input = input
        self._write_preamble(input, sink)
        if not run.stop:
            self._engine.run_part("file start")
            self._engine.read(input, sink)
        if input.lacks_last_newline:
            sink.end_line_before_more((run.settings.line_ends or input.usual_ending).encode())
        if run.stop and sink.is_file:
            for rest in input.unread():
                sink.write(rest)
                sink.replaces(rest)
        run.stop = None if run.stop == "file" else run.stop

    def end_file(self) -> None:
        self._engine.run_part("file end")
        self._run.input = None

    def _write_preamble(self, input: Input, sink: Sink) -> None:
        is_written = not self._run.settings.quiet
        for block in input.passed_over:
            sink.write(input.as_written(block) if is_written and sink.is_file else b"")
            sink.replaces(block.data)
        if input.header:
            is_written &= sink.is_file or not self._wrote_header
            sink.write(input.as_written(input.header) if is_written else b"")
            sink.replaces(input.header.data)
            self._wrote_header = True
