"""A compiled program, and the choice of an engine for each run of it."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING

from scriptlangs.core.run.context import Context
from scriptlangs.core.run.policy import Policy
from scriptlangs.core.run.program import engine_named
from scriptlangs.core.syntax.analysis import compiling
from scriptlangs.core.syntax.source import Source
from scriptlangs.pascal.backends.python.functions import generate
from scriptlangs.pascal.backends.python.module import ATTENTION
from scriptlangs.pascal.backends.running import Run
from scriptlangs.pascal.lowering import lower
from scriptlangs.pascal.options import Options

if TYPE_CHECKING:
    from scriptlangs.pascal.backends.native.building import Build
    from scriptlangs.pascal.backends.native.host.engine import Engine

_ON_TERMINAL = {"unit crt", "readkey", "keypressed", "wherex", "wherey"}


class Executable:
    """Raises `CompileError`. Unless it `is_whole`, routines that nothing reaches get no code."""

    def __init__(
        self,
        source: Source,
        options: Options,
        policy: Policy,
        uses_cache: bool = False,
        is_whole: bool = False,
    ) -> None:
        with compiling(source):
            analysis = options.analyse(source, policy)
            self._checked = checked = analysis.checked()
            self._main = lower(checked, is_whole=is_whole)
            self.unit, self._constants = generate(self._main, analysis.source, checked.dialect)
        self.filename = source.filename
        self.warnings = analysis.diagnostics
        self._source = analysis.source
        self._uses_cache = uses_cache
        self._build: Build | None = None
        self._may_take_long = ATTENTION in self._constants and not checked.dialect.iso

    def run(self, context: Context, engine: str | None = None) -> int:
        if (engine := engine_named(engine)) == "native":
            return context.call(lambda: self._run_natively(context, self._start_native(context)))
        if engine == "python" or not self._may_take_long:
            return self._run_in_python(context)
        return context.call(partial(self._run_on_either, context))

    def _run(self, context: Context, main: Callable[[Run], object]) -> int:
        run = Run(context, self._checked.dialect, self.filename, self._checked.uses)
        return run.call(lambda: run.program(lambda: main(run)))

    def _run_in_python(
        self, context: Context, watch: Callable[[dict[str, object]], object] = id
    ) -> int:
        def main(run: Run) -> None:
            watch(scope := self.unit.execute({**self._constants, **run.namespace()}))
            context.own(scope)["main"]()

        return self._run(context, main)

    def _run_natively(self, context: Context, engine: "Engine") -> int:
        try:
            return self._run(context, lambda run: engine.run(run.machine))
        finally:
            engine.close()

    def _run_on_either(self, context: Context) -> int:
        from scriptlangs.core.native import Unavailable
        from scriptlangs.pascal.backends.switching import Trial

        start = partial(self._start_native, context)
        outcome: int | Engine
        if _ON_TERMINAL & self._checked.uses and (
            context.stdout.is_terminal or context.stdin.isatty()
        ):
            from scriptlangs.pascal.backends.prospects import may_gain

            engine = None  # what is done to a terminal cannot be held back, so there is no trial
            with suppress(Unavailable):
                engine = start() if may_gain(self._built().plan) else None
            outcome = engine or self._run_in_python(context)
        else:
            size = sum(len(each.text) for each in self._source.files())
            outcome = Trial(context, self._built, start, size).attempt(
                partial(self._run_in_python, context)
            )
        return outcome if isinstance(outcome, int) else self._run_natively(context, outcome)

    def _built(self) -> "Build":
        from scriptlangs.pascal.backends.native.building import Build

        self._build = self._build or Build(
            self._source, self._checked, self._main, self._uses_cache
        )
        return self._build

    def _start_native(self, context: Context) -> "Engine":
        with context.uncharged():
            from scriptlangs.pascal.backends.native.host.engine import Engine

            build = self._built()
            return Engine(build.code(), build.plan, self._source)

    def describe_engine(self, engine: str | None) -> str:
        """Which one a run gets, and why."""
        from scriptlangs.core.native import Unavailable
        from scriptlangs.pascal.backends.switching import patience

        if (engine := engine_named(engine)) == "python":
            return "Engine: python, as --engine says."
        try:
            self._built().module()
        except Unavailable as error:
            if engine == "native":
                raise
            return f"Engine: python, since {error.reason}."
        if engine == "native":
            return "Engine: native, as --engine says."
        if not self._may_take_long:
            return "Engine: python, since it has neither loops nor calls."
        wait = patience(self._built()) * 1000
        return f"Engine: native after {wait:.0f} ms. Until then, this Python."
