"""PIL under the debugger. A script has no routines, so there is only ever one call."""

import ast
from collections.abc import Callable, Sequence
from functools import cache

from scriptlangs.core.debug.adapter import Adapter, Probe
from scriptlangs.core.debug.calls import Call
from scriptlangs.core.debug.sites import Site
from scriptlangs.core.debug.values import Scope, Value, Variable
from scriptlangs.core.errors import UsageError
from scriptlangs.core.run.context import Context
from scriptlangs.core.run.driver import Driver
from scriptlangs.core.syntax.analysis import Analysis
from scriptlangs.core.syntax.diagnostics import did_you_mean
from scriptlangs.core.syntax.nodes import walk
from scriptlangs.core.syntax.report import Report
from scriptlangs.core.syntax.source import Source
from scriptlangs.pil import nodes
from scriptlangs.pil.checker import check
from scriptlangs.pil.codegen.operands import python_name
from scriptlangs.pil.codegen.statements import ENTRY, Statements, generate
from scriptlangs.pil.driver import LanguageDriver
from scriptlangs.pil.lexer import Lexer
from scriptlangs.pil.literals import literal
from scriptlangs.pil.parser import parse_as_assigned
from scriptlangs.pil.runtime import Runtime
from scriptlangs.pil.runtime.functions import NAMESPACE
from scriptlangs.pil.signatures import SYSTEM_VARIABLES

_REACH = "reach"


class LanguageAdapter(Adapter):
    def __init__(self, driver: Driver, source: Source, context: Context, probe: Probe) -> None:
        super().__init__(driver, source, context, probe)
        assert isinstance(driver, LanguageDriver)
        analysis = driver.analyse(source)
        unit = generate(analysis.checked(), source, statements=_probing(source, probe))
        self._main = unit.execute({**NAMESPACE, _REACH: probe.reach})[ENTRY]
        self._warnings = analysis.diagnostics
        self._runtime = driver.runtime(context)
        self._spellings = {
            each.name.lower(): each.name
            for each in analysis.symbols
            if each.kind == "variable" and each.name.lower() not in SYSTEM_VARIABLES
        }
        self._compiled = cache(self._compile)

    def run(self) -> None:
        self.context.show_warnings(self._warnings)
        self._main(self._runtime)

    def scopes(self, call: Call) -> Sequence[Scope]:
        words = enumerate(self.context.args, 1)
        values = self._values(call).items()
        return [
            Scope("arguments", [Variable(f"${number}", _shown(word)) for number, word in words]),
            Scope("globals", [Variable(self._spellings[name], _shown(it)) for name, it in values]),
        ]

    def evaluate(self, expression: str, call: Call) -> Value:
        return _shown(self._value(expression, False, call))

    def holds(self, condition: str, call: Call) -> bool:
        return self._value(condition, True, call) != 0

    def check(self, condition: str, site: Site) -> None:
        self._compiled(condition, True)

    def _values(self, call: Call) -> dict[str, int | str]:
        python = call.python_locals()
        values = {name: python.get(python_name(name)) for name in self._spellings}
        return {name: str(it or "") if name[0] == "$" else it or 0 for name, it in values.items()}

    def _value(self, expression: str, is_condition: bool, call: Call) -> int | str:
        """It works on copies, so `strtoken` takes nothing from the script's own variable."""
        code, result = self._compiled(expression, is_condition)
        self._runtime.remembered = self._values(call)
        code(self._runtime)
        return self._runtime.remembered[result]

    def _compile(self, text: str, is_condition: bool) -> tuple[Callable[[Runtime], None], str]:
        """Code that leaves the value in a variable, and the name of that."""
        source = Source(text)
        expression = Analysis(source, _parse_expression, _check_expression).checked()
        for node in walk(expression):
            if isinstance(node, nodes.Variable) and not node.is_system:
                self._require(node.name)
        if is_condition and expression.is_string:
            raise UsageError("a condition must be a number, not a string; compare it with ''")
        result = nodes.Variable(0, "$?" if expression.is_string else "?")
        result.is_string = expression.is_string
        script = nodes.Script(0, [nodes.Assign(0, result, expression)])
        return generate(script, source, remember=True).execute(NAMESPACE)[ENTRY], result.name

    def _require(self, name: str) -> None:
        if name not in self._spellings:
            hint = did_you_mean(name, self._spellings.values())
            raise UsageError(f"the script has no variable '{name}'" + (f"; {hint}" if hint else ""))


def _probing(source: Source, probe: Probe) -> type[Statements]:
    class Probing(Statements):
        """A loop's heading is reached again after each round."""

        def _statement(self, node: nodes.Statement) -> list[ast.stmt]:
            if isinstance(node, nodes.Block | nodes.Declare | nodes.Empty):
                return super()._statement(node)
            return [self._reach(node), *super()._statement(node)]

        def _round(self, loop: nodes.While | nodes.For) -> list[ast.stmt]:
            return [*super()._round(loop), self._reach(loop)]

        def _reach(self, node: nodes.Statement) -> ast.stmt:
            site = self._build.constant(probe.site(source, node.span[0]))
            return self._build.do(self._build.call(_REACH, site))

    return Probing


def _parse_expression(report: Report) -> nodes.Script:
    return parse_as_assigned(Lexer(report))


def _check_expression(script: nodes.Script, report: Report) -> nodes.Expression:
    match script.statements:
        case [nodes.Assign(value=value)]:
            # `writeln` takes either type.
            check(nodes.Script(0, [nodes.Perform(0, nodes.Call(0, "writeln", [value]))]), report)
            return value
    raise UsageError("give one expression")


def _shown(value: int | str) -> Value:
    return Value(literal(value), "number" if isinstance(value, int) else "string")
