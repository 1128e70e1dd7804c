"""`-i` and `--diff`: each input's result takes its place, or is compared with it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property
from itertools import accumulate, groupby

from scriptlangs.core.errors import UsageError
from scriptlangs.core.run.outcomes import RunError
from scriptlangs.core.run.watchdog import is_watched
from scriptlangs.gsc.call_graph import operations
from scriptlangs.gsc.io.in_place import Target, find_targets, rewriting
from scriptlangs.gsc.io.inputs import open_reader
from scriptlangs.gsc.io.reader import Reader
from scriptlangs.gsc.io.sinks import Sink
from scriptlangs.gsc.lanes import Lanes
from scriptlangs.gsc.running import Destination, Runner
from scriptlangs.gsc.state import Engine, Run
from scriptlangs.gsc.tree import Script

# The cores share a larger file by blocks, and smaller ones by files.
_LARGE_FILE = 4 << 20
_TINY_FILE = 1 << 15
_WORTH_LANES = 1 << 20
_BATCH = 64


def _in_batches(targets: list[Target]) -> list[list[Target]]:
    """None has both large files and others."""
    rows = [list(row) for _, row in groupby(targets, lambda each: each.size < _LARGE_FILE)]
    return [row[start : start + _BATCH] for row in rows for start in range(0, len(row), _BATCH)]


class Editor:
    def __init__(self, script: Script, run: Run, engine: Engine, destination: Destination) -> None:
        self._script = script
        self._run = run
        self._engine = engine
        self._destination = destination
        self._runner = Runner(script, run, engine)
        self._changed: list[str] = []
        self._done = self._total = 0  # bytes
        self._is_writing_much = False

    def run(self) -> int:
        """Gives the exit status."""
        return self._runner.run(self._edit_all)

    def _edit_all(self, paths: list[str]) -> None:
        self._refuse_to_empty_files()
        if self._destination.kind == "in place":
            self._run.context.stdout.outlast_reader()
            self._run.context.stderr.outlast_reader()
        self._run.files.is_dry = self._destination.kind == "diff"
        reads_stdin = self._destination.kind == "diff" and paths == ["-"]
        targets = [Target("-", 0, [])] if reads_stdin else find_targets(paths)
        self._total = sum(each.size for each in targets)
        with self._listing_changes():
            for batch in self._runner.taken(_in_batches(targets)):
                self._edit_batch(batch)
            self._runner.finish()

    def _edit_batch(self, batch: list[Target]) -> None:
        changed_before = len(self._changed)
        if self._is_worth_lanes(batch) and self._lanes:
            self._edit_in_lanes(batch)
        else:
            for target in self._runner.taken(batch):
                self._edit(self._run, self._runner, target, lambda: None)
                self._done += target.size
        self._is_writing_much = 4 * (len(self._changed) - changed_before) > len(batch)

    def _is_worth_lanes(self, batch: list[Target]) -> bool:
        """Tiny files that stay as they are only keep Python busy, which threads cannot share."""
        if self._destination.kind != "in place" or is_watched():
            return False
        if len(batch) < 2 or batch[0].size >= _LARGE_FILE or not self._runner.is_set_up:
            return False
        size = sum(each.size for each in batch)
        return self._is_writing_much or size > max(_TINY_FILE * len(batch), _WORTH_LANES)

    @cached_property
    def _lanes(self) -> Lanes:
        return Lanes(self._run, self._engine.twin)

    def _edit_in_lanes(self, batch: list[Target]) -> None:
        sizes = list(accumulate((each.size for each in batch), initial=0))

        def edit(run: Run, engine: Engine, target: Target, await_turn: Callable[[], None]) -> None:
            self._edit(run, Runner(self._script, run, engine, is_set_up=True), target, await_turn)

        def show_progress(count: int) -> None:
            self._show_progress(self._run, batch[min(count, len(batch) - 1)].path, sizes[count])

        self._lanes.edit(batch, edit, show_progress)
        self._done += sizes[-1]

    def _edit(
        self, run: Run, runner: Runner, target: Target, before_change: Callable[[], None]
    ) -> None:
        """`run` and `runner` are the editor's own, or those of a lane."""
        path, context = target.path, run.context
        with open_reader(context, path, run.settings.encoding) as reader:
            if reader.is_binary and not self._destination.edits_binary:
                context.warn(path, "this is a binary file; only --binary edits it")
                return
            if self._destination.kind == "diff":
                self._preview(path, reader)
            else:
                reader.on_read = lambda: self._show_progress(run, path, reader.size_read)
                with rewriting(target, reader, self._changed, before_change) as write:
                    runner.process(path, reader, Sink(write, is_file=True))
        runner.end_file()

    def _show_progress(self, run: Run, name: str, size: int) -> None:
        run.context.progress(self._done + size, self._total, name)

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
        self._runner.process(path, reader, differ)
        differ.close()

    @contextmanager
    def _listing_changes(self) -> Iterator[None]:
        try:
            yield
        except BaseException as error:
            if self._changed:
                note = "already changed: " + ", ".join([f"'{path}'" for path in self._changed])
                if isinstance(error, RunError):
                    error.notes.append(note)
                else:
                    self._run.context.stderr.write_text(f"{note}\n")
            raise
