"""A plan's stages, ready to run. A stage whose shortcut turns a block down goes line by line."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from scriptlangs.core.values import format_integer
from scriptlangs.gsc import nodes
from scriptlangs.gsc.codegen.names import variable_name
from scriptlangs.gsc.planner import Stage
from scriptlangs.gsc.regex.bulk import UnsuitableError
from scriptlangs.gsc.runtime.engine import Engine, LineFunction
from scriptlangs.gsc.runtime.shortcuts import EachMatch, MatchingLines, Rewrite, rewriter


class Pipeline:
    """Make it after the top level has run, since templates hold the values of globals."""

    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._patterns = engine.module.analysis.script.patterns
        plan = engine.module.plan
        self._before = [self._rewrite(stage) for stage in plan.before]
        self._main = self._main_stage(plan.main) if plan.main else None
        self._after = [self._rewrite(stage) for stage in plan.after]

    def run(self, block: bytes, first: int) -> None:
        write = self._engine.writer.write_lines
        for rewrite in self._before:
            block = rewrite(block, first) if block else block
        if not self._main:
            write(block if self._before or not self._engine.module.quiet else b"")
        elif not self._after:
            self._main(block, first)
        else:
            output: list[bytes] = []
            try:
                with self._collecting(output):
                    self._main(block, first)
            finally:  # the lines before an error are written too
                block = b"".join(output)
                lines_taken = self._engine.lines_taken
                for rewrite in self._after:
                    block = rewrite(block, first) if block else block
                self._engine.lines_taken = lines_taken
                write(block)

    @contextmanager
    def _collecting(self, output: list[bytes]) -> Iterator[None]:
        writer = self._engine.writer
        saved = writer.write_lines, writer.write_printed
        writer.write_lines = writer.write_printed = output.append
        try:
            yield
        finally:
            writer.write_lines, writer.write_printed = saved

    def _function(self, stage: Stage) -> LineFunction:
        function: LineFunction = self._engine.scope[self._engine.module.function_of(stage)]
        return function

    def _rewrite(self, stage: Stage) -> Rewrite:
        template = [self._resolve(part) for part in stage.template]
        shortcut = rewriter(stage, self._patterns[stage.rules[0]], template)

        def rewrite(block: bytes, first: int) -> bytes:
            with suppress(UnsuitableError):
                return shortcut(block, first)
            output: list[bytes] = []
            with self._collecting(output):
                self._engine.run_lines(self._function(stage), block, first)
            return b"".join(output)

        return rewrite

    def _resolve(self, part: str | int | nodes.Variable) -> str | int:
        if not isinstance(part, nodes.Variable):
            return part
        value = self._engine.scope[variable_name(part.name)]
        return value if isinstance(value, str) else format_integer(value)

    def _main_stage(self, stage: Stage) -> Callable[[bytes, int], None]:
        engine, function = self._engine, self._function(stage)
        analysis = engine.module.analysis
        patterns = [self._patterns[rule] for rule in stage.rules]
        if stage.method == "every line":
            return lambda block, first: engine.run_lines(function, block, first)

        if stage.method == "each match":
            edits = bool(analysis.usage[stage.rules[0]].edits)
            matches = EachMatch(stage, patterns[0], edits, engine.writer)

            def shortcut(block: bytes, first: int) -> None:
                if stage.total and (added := matches.add_up(block)) is not None:
                    engine.scope[variable_name(stage.total)] += added
                    return
                engine.lines_taken = lambda: matches.lines_taken
                try:
                    matches.run(engine.scope["_matches"], block)
                finally:
                    engine.writer.flush()

        else:
            lines = MatchingLines(patterns, engine.writer, stage.quiet)

            def shortcut(block: bytes, first: int) -> None:
                engine.lines_taken = lambda: lines.lines_taken
                engine.feed(function, lines.feed(block, first if analysis.counts_lines else None))

        def run(block: bytes, first: int) -> None:
            try:
                shortcut(block, first)
            except UnsuitableError:
                engine.run_lines(function, block, first)

        return run
