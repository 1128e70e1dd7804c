"""Runs a script over its inputs, and sends each one's result where the options say."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Literal, NamedTuple

from scriptlangs.core.errors import RunError, UsageError
from scriptlangs.gsc.analysis import operations
from scriptlangs.gsc.io.inputs import Input, open_reader
from scriptlangs.gsc.io.reader import Reader
from scriptlangs.gsc.io.sinks import Sink
from scriptlangs.gsc.run import Engine, Run
from scriptlangs.gsc.tree import Script


class Destination(NamedTuple):
    kind: Literal["stdout", "in place", "diff"] = "stdout"
    edits_binary: bool = False


class Runner:
    """The inputs are the context's arguments."""

    def __init__(self, script: Script, run: Run, engine: Engine) -> None:
        self._script = script
        self._run = run
        self._engine = engine
        self._context = run.context
        self._is_set_up = self._wrote_header = False

    def run(self, destination: Destination) -> int:
        """Gives the exit status."""
        run, paths = self._run, self._context.args or ["-"]
        self._context.flushers.append(run.files.flush)
        try:
            if destination.kind == "stdout":
                for path in self._taken(paths):
                    with open_reader(self._context, path, run.settings.encoding) as reader:
                        self.process(path, reader, run.stdout)
                    self.end_file()
                self._finish()
            else:
                self._edit(paths, destination)
        finally:
            self._context.flushers.remove(run.files.flush)
            run.files.close()
        return run.status

    def _taken(self, paths: list[str]) -> Iterator[str]:
        """The inputs that the script gets to. The top level runs first."""
        script, settings = self._script, self._run.settings
        reads_input = script.reads_input or settings.line_ends or settings.skip
        # A `$csv` at the top level has to wait for the first input's separator.
        is_guessed = settings.record == "csv" and not settings.separator
        if not (
            reads_input and is_guessed and "separator" in operations(script, script.parts["setup"])
        ):
            self.set_up()
        for path in paths if reads_input else ():
            if self._run.stop:
                return
            yield path

    def set_up(self) -> None:
        if not self._is_set_up:
            self._is_set_up = True
            self._engine.run_part("setup")

    def _finish(self) -> None:
        self.set_up()
        self._engine.run_part("end")

    def process(self, path: str, reader: Reader, sink: Sink, keeps_cr: bool = True) -> None:
        run = self._run
        input = Input(path, reader, run.settings, self._context)
        input.keeps_cr = keeps_cr
        run.separator = input.separator if isinstance(input.separator, str) else ","
        self.set_up()
        run.input = input
        self._write_preamble(input, sink)
        if not run.stop:
            self._engine.run_part("file start")
            self._engine.read(input, sink)
        if input.lacks_last_newline:
            sink.end_line_before_more(run.settings.line_ends or input.usual_ending.encode())
        while run.stop and sink.is_file and (block := input.read()):
            sink.write(rest := input.as_saved(block, converts=False))
            sink.replaces(rest)
        run.stop = None if run.stop == "file" else run.stop

    def end_file(self) -> None:
        self._engine.run_part("file end")
        self._run.input = None

    def _write_preamble(self, input: Input, sink: Sink) -> None:
        is_written = not self._run.settings.quiet
        for block in input.passed_over:
            sink.write(input.as_saved(block) if is_written and sink.is_file else b"")
            sink.replaces(input.as_saved(block, converts=False))
        if input.header:
            is_written &= sink.is_file or not self._wrote_header
            sink.write(input.as_saved(input.header) if is_written else b"")
            sink.replaces(input.as_saved(input.header, converts=False))
            self._wrote_header = True

    def _edit(self, paths: list[str], destination: Destination) -> None:
        from scriptlangs.gsc.io.in_place import Target, find_targets, rewriting

        self._refuse_to_empty_files()
        is_preview = destination.kind == "diff"
        found = [Target("-", 0, [])] if is_preview and paths == ["-"] else find_targets(paths)
        targets = {each.path: each for each in found}
        total, done = sum(each.size for each in found), 0
        with _listing_changes(self._run) as changed:
            for path in self._taken(list(targets)):
                with open_reader(self._context, path, self._run.settings.encoding) as reader:
                    if reader.is_binary and not destination.edits_binary:
                        self._context.warn(path, "this is a binary file; only --binary edits it")
                        continue
                    if is_preview:
                        self._preview(path, reader)
                    else:
                        reader.on_read = partial(self._show_progress, reader, done, total)
                        with rewriting(targets[path], reader, changed) as write:
                            self.process(path, reader, Sink(write, is_file=True))
                self.end_file()
                done += targets[path].size
            self._finish()

    def _show_progress(self, reader: Reader, done: int, total: int) -> None:
        self._context.progress(done + reader.size_read, total, reader.name)

    def _refuse_to_empty_files(self) -> None:
        printing = {"write_print", "write_after"} & operations(self._script, self._script.rules)
        if self._run.settings.quiet and self._script.reads_input and not printing:
            raise UsageError(
                "with -n, -i would empty each file, since no line block prints; leave out -n"
            )

    def _preview(self, path: str, reader: Reader) -> None:
        differ = self._engine.differ(reader)
        if reader.encoding == "utf-8":
            differ.write(reader.mark)
            differ.replaces(reader.mark)
        self.process(path, reader, differ, keeps_cr=False)  # a diff knows no lines that end in CR
        differ.close()


@contextmanager
def _listing_changes(run: Run) -> Iterator[list[str]]:
    changed: list[str] = []
    try:
        yield changed
    except BaseException as error:
        if changed:
            note = "already changed: " + ", ".join([f"'{path}'" for path in changed])
            if isinstance(error, RunError):
                error.notes.append(note)
            else:
                run.context.stderr.write_text(f"{note}\n")
        raise
