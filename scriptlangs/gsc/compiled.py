"""A parsed script, and its checked forms."""

from collections.abc import Mapping
from functools import cached_property, lru_cache

from scriptlangs.core.compiling import compiling
from scriptlangs.core.context import Context
from scriptlangs.core.diagnostics import Diagnostic
from scriptlangs.core.source import Source
from scriptlangs.gsc.backends.python.codegen import Module
from scriptlangs.gsc.backends.python.engine import Outlet, PythonEngine
from scriptlangs.gsc.checker import check, without_overridden
from scriptlangs.gsc.run import Run, State
from scriptlangs.gsc.running import Destination, Runner
from scriptlangs.gsc.runtime.host import HostFunction
from scriptlangs.gsc.settings import Presets, Settings
from scriptlangs.gsc.syntax.nodes import variables_in
from scriptlangs.gsc.syntax.parser import parse
from scriptlangs.gsc.tree import Script


class Checked:
    """A typed tree, and the code made from it so far."""

    def __init__(self, source: Source, script: Script, warnings: list[Diagnostic]) -> None:
        self.source = source
        self.script = script
        self.warnings = warnings

    @cached_property
    def python(self) -> Module:
        with compiling(self.source):
            return Module(self.source, self.script)


class Parsed:
    """Raises `CompileError`. Which variables are global depends on the presets of a run."""

    def __init__(self, source: Source, functions: Mapping[str, HostFunction]) -> None:
        self._functions = functions
        with compiling(source) as report:
            statements = self._statements = parse(report)

        @lru_cache(16)
        def checked(presets: frozenset[str], record: str) -> Checked:
            with compiling(source) as report:
                kept = without_overridden(statements, presets)
                script = check(kept, report, functions, presets, record)
                return Checked(source, script, report.diagnostics)

        self._checked = checked

    @cached_property
    def names(self) -> set[str]:
        """The variables that the script mentions."""
        return set(variables_in(*self._statements))

    def check(self, presets: Presets, settings: Settings) -> Checked:
        return self._checked(frozenset(presets), settings.record)

    def run(
        self, context: Context, presets: Presets, settings: Settings, destination: Destination
    ) -> int:
        checked = self.check(presets, settings)
        run = Run(context, settings, self._functions)
        engine = PythonEngine(checked.script, checked.python, run, State(presets), Outlet())
        return Runner(checked.script, run, engine).run(destination)
