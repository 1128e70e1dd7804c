"""Pascal under the debugger."""

import sys
from collections.abc import Sequence
from types import FrameType

from scriptlangs.core.debug import values
from scriptlangs.core.debug.adapter import Adapter, Probe
from scriptlangs.core.debug.calls import Call, is_generated
from scriptlangs.core.debug.sites import Site
from scriptlangs.core.errors import UsageError
from scriptlangs.core.python.unit import Unit
from scriptlangs.core.run.context import Context
from scriptlangs.core.run.driver import Driver
from scriptlangs.core.run.outcomes import RunError
from scriptlangs.core.syntax.analysis import compiling
from scriptlangs.core.syntax.source import Source
from scriptlangs.pascal.backends.python.module import Module
from scriptlangs.pascal.backends.running import Run
from scriptlangs.pascal.debugging import codegen
from scriptlangs.pascal.debugging.evaluating import Compiled, Compiler
from scriptlangs.pascal.debugging.marks import Mark, Marker
from scriptlangs.pascal.debugging.showing import Viewer
from scriptlangs.pascal.debugging.variables import Variables
from scriptlangs.pascal.driver import LanguageDriver
from scriptlangs.pascal.lowering import lower
from scriptlangs.pascal.lowering.context import Context as LoweringContext
from scriptlangs.pascal.model.symbols import Routine
from scriptlangs.pascal.runtime.checks import Jump
from scriptlangs.pascal.runtime.values import Value


class LanguageAdapter(Adapter):
    def __init__(self, driver: Driver, source: Source, context: Context, probe: Probe) -> None:
        assert isinstance(driver, LanguageDriver)
        markers: list[Marker] = []  # one for each dialect that is tried
        with compiling(source):
            analysis = driver.language_options.analyse(
                source, driver.policy, lambda checking: markers.append(Marker(checking))
            )
            super().__init__(driver, analysis.source, context, probe)
            self._program = program = analysis.checked()
            self._marker = next(it for it in markers if it.context.main is program.main.routine)
            sites = self._name_sites()
            lowering, module = LoweringContext(program), Module(program.main.routine)
            body = codegen.generate(module, lower(program, lowering), program.dialect, sites)
            self._unit = Unit(self.source, module.build, body)
        context.show_warnings(analysis.diagnostics)
        self._constants = dict(module.constants)
        self._marks = {site: self._marker.marks[at] for at, site in sites.items()}
        self._viewer = Viewer(program.dialect.turbo, module.build.titles)
        self._variables = Variables(module, lowering, self._viewer)
        self._compiler = Compiler(program, self._marker.context, lowering, module, driver.policy)
        self._globals: dict[str, Value] = {}
        self._guard: tuple[BaseException, FrameType] | None = None

    def _name_sites(self) -> dict[int, int]:
        for routine, at in self._marker.entries.items():
            if routine.parent:
                self.probe.site(self.source, at, routine.name)
        return {at: self.probe.site(self.source, at) for at in self._marker.marks}

    def fold(self, name: str) -> str:
        return self._program.dialect.fold(name)

    def run(self) -> int:
        program = self._program
        self._run = run = Run(self.context, program.dialect, self.source.filename, program.uses)
        hooks = {
            codegen.ON_REACH: self.probe.reach,
            codegen.ON_RETURN: self._returned,
            codegen.ON_UNWINDING: self._unwinding,
        }

        def main() -> None:
            self._globals = self._unit.execute({**self._constants, **run.namespace(), **hooks})
            try:
                self._globals["main"]()
            except Exception:
                self._unwinding()  # while the program's files are open
                raise

        return run.call(lambda: run.program(main))

    def _returned(self, site: int | None, routine: Routine, result: Value) -> Value:
        def shown() -> values.Value:
            return self._viewer.fetched(lambda: result, routine.type)

        self.probe.returned(site, shown if routine.result else None)
        return result

    def _unwinding(self) -> None:
        """An exception is on its way to code that cleans up."""
        fault = sys.exception()
        if not isinstance(fault, Exception) or isinstance(fault, RecursionError):
            return  # which leaves no room for a stop
        error = fault if isinstance(fault, RunError) else self._run.explainer()(fault)
        if error and not self._is_guarded(fault):
            self._run.make_presentable(error)
            self.probe.fail(error, fault)

    def _is_guarded(self, fault: Exception) -> bool:
        """Whether an `except` lies ahead. The one last found spares a walk from each `finally`."""

        def guards(frame: FrameType) -> bool:
            at = (frame.f_lineno or 0) - 1
            return is_generated(frame) and any(a <= at < b for a, b in self._marker.guarded)

        if self._guard and self._guard[0] is fault and guards(self._guard[1]):
            return True
        frame: FrameType | None = sys._getframe() if self._marker.guarded else None
        while frame and not guards(frame):
            frame = frame.f_back
        self._guard = (fault, frame) if frame else None
        return frame is not None

    def _standing(self, call: Call) -> tuple[Mark | None, dict[str, Value]]:
        """The statement that a call has come to, and the Python names that it has."""
        names = {**self._globals, **call.python_locals()}
        main = self._marker.entries.get(self._program.main.routine, -1)
        return self._marks.get(names.get(codegen.SITE, -1)) or self._marker.marks.get(main), names

    def scopes(self, call: Call) -> Sequence[values.Scope]:
        mark, names = self._standing(call)
        return self._variables.scopes(mark, names) if mark else []

    def _work_out(self, text: str, call: Call, is_condition: bool) -> tuple[Compiled, Value]:
        mark, names = self._standing(call)
        if mark is None or not self._globals:
            raise UsageError("the program has not begun")
        compiled, machine = self._compiler.compile(text, mark, is_condition), self._run.machine
        held, quiet = len(machine.holds.held), machine.quiet_depth
        try:
            return compiled, self._run.call(lambda: compiled.value(names))
        except Jump:
            raise UsageError("the expression tried to leave by a goto") from None
        finally:  # an error may leave these half done
            machine.holds.release(held)
            machine.quiet_depth = quiet

    def evaluate(self, expression: str, call: Call) -> values.Value:
        compiled, value = self._work_out(expression, call, is_condition=False)
        return self._viewer.fetched(lambda: value, compiled.type)

    def holds(self, condition: str, call: Call) -> bool:
        return bool(self._work_out(condition, call, is_condition=True)[1])

    def check(self, condition: str, site: Site) -> None:
        self._compiler.compile(condition, self._marker.marks[site.offset], is_condition=True)
