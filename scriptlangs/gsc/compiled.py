"""A parsed script, its checked forms, and the choice of an engine for a run."""

from collections.abc import Mapping
from contextlib import ExitStack
from functools import lru_cache
from typing import TYPE_CHECKING

from scriptlangs.core.native import Unavailable
from scriptlangs.core.run.context import Context
from scriptlangs.core.syntax.analysis import compiling
from scriptlangs.core.syntax.source import Source
from scriptlangs.gsc.analysis import Analysis, analyse
from scriptlangs.gsc.backends import switching
from scriptlangs.gsc.backends.python.codegen import Module
from scriptlangs.gsc.backends.python.engine import Outlet, PythonEngine
from scriptlangs.gsc.call_graph import calls_host
from scriptlangs.gsc.running import Destination, Runner
from scriptlangs.gsc.runtime.host import HostFunction
from scriptlangs.gsc.settings import Presets, Settings
from scriptlangs.gsc.state import Engine, Run, State

if TYPE_CHECKING:
    from scriptlangs.gsc.backends.native.building import Built
    from scriptlangs.gsc.backends.native.engine import NativeEngine


class Checked:
    """A typed tree, and the code made from it so far. Raises `CompileError`."""

    def __init__(self, analysis: Analysis, presets: list[str]) -> None:
        self.source = analysis.source
        self.script = analysis.checked()
        self.warnings = analysis.diagnostics
        self.symbols = analysis.symbols
        self._presets = presets
        self._modules: dict[bool, Module] = {}
        self._built: dict[object, Built] = {}

    def python(self, is_metered: bool) -> Module:
        if is_metered not in self._modules:
            with compiling(self.source):
                self._modules[is_metered] = Module(self.source, self.script, is_metered)
        return self._modules[is_metered]

    def native(self, settings: Settings, is_diff: bool, caches: bool) -> "Built":
        """Raises `Unavailable`."""
        from scriptlangs.gsc.backends.native.building import build, variant_of

        variant = variant_of(settings, is_diff)
        if variant not in self._built:
            key = self._presets if caches else None
            self._built[variant] = build(self.source, self.script, settings, is_diff, key)
        return self._built[variant]

    def describe_engine(self, settings: Settings) -> str:
        """Which one a run gets, and why."""
        if settings.engine == "python":
            return "Engine: python, as --engine says."
        try:
            built = self.native(settings, is_diff=False, caches=False)
        except Unavailable as error:
            if settings.engine == "native":
                raise
            return f"Engine: python, since {error.reason}."
        cores = "on one core, since it carries something from line to line"
        if not built.carries_state:
            is_parallel = self.script.rules and settings.record != "file"
            cores = "on every core" if is_parallel else "on one core"
        if settings.engine == "native":
            return f"Engine: native, as --engine says, {cores}."
        size, time = switching.LARGE_INPUT >> 10, switching.patience(self.script) * 1000
        when = f"after {time:.0f} ms or for more than {size} KB of input"
        return f"Engine: native {when}, {cores}. Until then, this Python."


class Parsed:
    """Which variables are global depends on the presets of a run, so each set has its own check."""

    def __init__(self, source: Source, functions: Mapping[str, HostFunction]) -> None:
        self._functions = functions
        parsed = None

        @lru_cache(16)
        def checked(presets: frozenset[str], record: str) -> Checked:
            nonlocal parsed
            analysis = analyse(source, functions, presets, record, parsed)
            result = Checked(analysis, sorted(presets))
            parsed = analysis.tree
            return result

        self._checked = checked

    def check(self, presets: Presets, settings: Settings) -> Checked:
        """Raises `CompileError`."""
        return self._checked(frozenset(presets), settings.record)

    def run(
        self,
        context: Context,
        presets: Presets,
        settings: Settings,
        destination: Destination,
        caches: bool = False,
    ) -> int:
        """With `caches`, machine code is kept in the user's cache folder."""
        checked, state = self.check(presets, settings), context.own(State(presets))
        script, run = checked.script, context.own(Run(context, settings, self._functions))

        def make_python(outlet: Outlet, is_metered: bool = True) -> PythonEngine:
            return PythonEngine(script, checked.python(is_metered), run, state, outlet)

        def make_native() -> "NativeEngine":
            with context.uncharged():
                from scriptlangs.gsc.backends.native.engine import NativeEngine

                built = checked.native(settings, destination.kind == "diff", caches)
                native = NativeEngine(checked.source, script, built, run)
                cleanup.callback(native.close)
            return native

        engine: Engine
        with ExitStack() as cleanup:
            if settings.engine == "native":
                engine = make_native()
                engine.restore(state)
            # A call of the embedder's function costs the native engine more than it can gain.
            elif settings.engine == "python" or (self._functions and calls_host(script)):
                engine = make_python(Outlet(), is_metered=False)
            else:
                engine = switching.SwitchingEngine(script, run, state, make_python, make_native)
            if destination.kind == "stdout":
                return Runner(script, run, engine).run()
            from scriptlangs.gsc.editing import Editor

            return Editor(script, run, engine, destination).run()
