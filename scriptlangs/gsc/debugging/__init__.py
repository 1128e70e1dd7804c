"""gsc under the debugger."""

from bisect import bisect_right
from collections.abc import Sequence
from typing import Any

from scriptlangs.core.debug.adapter import Adapter, Probe
from scriptlangs.core.debug.calls import Call
from scriptlangs.core.debug.sites import Site
from scriptlangs.core.debug.values import Scope, Value, Variable, summary
from scriptlangs.core.run.context import Context
from scriptlangs.core.run.driver import Driver
from scriptlangs.core.syntax.analysis import compiling
from scriptlangs.core.syntax.source import Source
from scriptlangs.gsc import tree
from scriptlangs.gsc.analysis import analyse
from scriptlangs.gsc.backends.python.codegen import Module, python_name
from scriptlangs.gsc.checker.values import default_of
from scriptlangs.gsc.debugging import marks
from scriptlangs.gsc.debugging.engine import COUNTER, WatchedEngine
from scriptlangs.gsc.debugging.evaluating import Compiled, compile_expression
from scriptlangs.gsc.debugging.showing import show, show_table
from scriptlangs.gsc.driver import LanguageDriver
from scriptlangs.gsc.editing import Editor
from scriptlangs.gsc.running import Runner
from scriptlangs.gsc.state import Run, State
from scriptlangs.gsc.syntax import nodes

_OWNERS = nodes.Function, nodes.Rule, nodes.End


class LanguageAdapter(Adapter):
    counters = {COUNTER: "a line of the input"}

    def __init__(self, driver: Driver, source: Source, context: Context, probe: Probe) -> None:
        super().__init__(driver, source, context, probe)
        assert isinstance(driver, LanguageDriver)
        driver.prepare(source, context)
        written = driver.analyse(source).tree
        assert written
        self._written, self._record = written, driver.settings.record
        self._items = list(written.statements)  # of the top level
        self._starts = [each.span[0] for each in self._items]
        with compiling(source):
            marks.mark(written.statements)
            script = analyse(source, [marks.REACH], driver.presets, self._record, written).checked()
            self._bodies = _prepared_bodies(script)
            module = Module(source, script, generator=marks.MarkedGenerator(script, source, probe))
        for each in self._items:
            if isinstance(each, nodes.Function):
                probe.site(source, each.span[0], each.name)
        blocks = [each for each in self._items if isinstance(each, nodes.Rule | nodes.End)]
        self._first_rule = start = next(
            (it.span[0] for it in blocks if isinstance(it, nodes.Rule)),
            blocks[0].span[0] if blocks else 0,
        )
        self._script, self._destination = script, driver.destination
        self._run, self._state = Run(context, driver.settings, {}), State(driver.presets)
        self._engine = WatchedEngine(script, module, self._run, self._state, probe, start)
        self._compiled: dict[tuple[str, tuple[str, ...], bool], Compiled] = {}

    def run(self) -> int:
        if all(isinstance(each, _OWNERS) for each in self._items):
            self.probe.count(COUNTER, range(0), self._first_rule)  # stop before any input is read
        if self._destination.kind == "stdout":
            return Runner(self._script, self._run, self._engine).run()
        return Editor(self._script, self._run, self._engine, self._destination).run()

    def fold(self, name: str) -> str:
        """A function may be named without its sigil."""
        return name.lstrip("$#")

    def remarks(self) -> Sequence[str]:
        place, line = self._engine.place_in_input, self._engine.current_line()[:-1]
        shown = ", ".join(f"{name} = {summary(value, 100)}" for name, value in line)
        return [f"{place}: {shown}"] if place else []

    def _names_at(self, offset: int) -> tuple[list[str], list[str]]:
        """The parameters and the locals of the function or block that has this place."""
        index = bisect_right(self._starts, offset) - 1
        item = self._items[index] if index >= 0 else None
        body = (
            self._bodies[item.at] if isinstance(item, _OWNERS) else self._script.parts["setup"][0]
        )
        parameters = item.parameters if isinstance(item, nodes.Function) else []
        return [each.name for each in parameters], _own(body.variables)

    def _python_names(self, call: Call) -> dict[str, Any]:
        """A block's variables are empty until it runs."""
        own = self._names_at(call.offset)[1]
        empty = {python_name("variable", name): "" if name[0] == "$" else 0 for name in own}
        return {**self._engine.globals, **empty, **call.python_locals()}

    def scopes(self, call: Call) -> Sequence[Scope]:
        names, (parameters, locals_) = self._python_names(call), self._names_at(call.offset)

        def variables(wanted: list[str]) -> list[Variable]:
            pairs = ((name, names.get(python_name("variable", name))) for name in wanted)
            return [Variable(name, show(value)) for name, value in pairs if value is not None]

        globals_ = [it for it in _own(self._script.globals) if it not in (*parameters, *locals_)]
        tables = [Variable(f"{name}[]", show_table(it)) for name, it in self._state.tables.items()]
        scopes = [
            Scope("line", self._engine.current_line()),
            Scope("arguments", variables(parameters)),
            Scope("locals", variables(locals_)),
            Scope("globals", variables(globals_) + tables),
        ]
        return [each for each in scopes if each.variables]

    def _compile(self, text: str, offset: int, is_condition: bool) -> Compiled:
        parameters, locals_ = self._names_at(offset)
        key = text, (*parameters, *locals_), is_condition
        if key not in self._compiled:
            self._compiled[key] = compile_expression(
                text, self._written, self._script, self._record, key[1], is_condition
            )
        return self._compiled[key]

    def _work_out(self, text: str, call: Call, is_condition: bool) -> Any:
        compiled, names = self._compile(text, call.offset, is_condition), self._python_names(call)
        return self._engine.aside(lambda: compiled.value(names))

    def evaluate(self, expression: str, call: Call) -> Value:
        """A table is `#name[]`, or just `#name` if no variable has that name."""
        name = expression.strip()
        table = self._state.tables.get(name.removesuffix("[]"))
        variables = [_own(self._script.globals), *self._names_at(call.offset)]
        if table is not None and not any(name in each for each in variables):
            return show_table(table)
        return show(self._work_out(expression, call, is_condition=False))

    def holds(self, condition: str, call: Call) -> bool:
        return bool(self._work_out(condition, call, is_condition=True))

    def check(self, condition: str, site: Site) -> None:
        self._compile(condition, site.offset, is_condition=True)


def _own(variables: Sequence[tree.Variable]) -> list[str]:
    return [each.name for each in variables if " " not in each.name]


def _prepared_bodies(script: tree.Script) -> dict[int, tree.Body]:
    """Those of functions and blocks, by the offsets of their owners.

    Each now starts by emptying its variables, or one not set yet would show another block's value.
    """
    bodies = [each.body for each in script.functions.values()] + [it.body for it in script.rules]
    bodies += [*script.parts["file end"], *script.parts["end"]]
    for body in (*bodies, *script.parts["setup"]):
        body.statements[:0] = [
            tree.Set(body.at, each, default_of(body.at, each.kind))
            for each in body.variables
            if " " not in each.name
        ]
    return {body.at: body for body in bodies}
