"""Compiles an expression that a user types, in the scope of one statement."""

import threading
from typing import NamedTuple

from scriptlangs.core.errors import UsageError
from scriptlangs.core.python.unit import Unit
from scriptlangs.core.run.policy import Policy
from scriptlangs.core.syntax.analysis import compiling
from scriptlangs.core.syntax.source import Source
from scriptlangs.pascal.backends.python.expressions import Expressions
from scriptlangs.pascal.backends.python.module import Module
from scriptlangs.pascal.checker.context import Context as CheckerContext
from scriptlangs.pascal.checker.expressions import Expressions as CheckedExpressions
from scriptlangs.pascal.debugging.marks import Mark
from scriptlangs.pascal.lowering.context import Context as LoweringContext
from scriptlangs.pascal.lowering.expressions import Expressions as LoweredExpressions
from scriptlangs.pascal.model import tree, types
from scriptlangs.pascal.runtime.values import Value
from scriptlangs.pascal.syntax import nodes
from scriptlangs.pascal.syntax.entries import EntryReader
from scriptlangs.pascal.syntax.lexer import Lexer


class Compiled(NamedTuple):
    unit: Unit
    constants: dict[str, object]
    type: types.Type

    def value(self, names: dict[str, Value]) -> Value:
        return self.unit.execute({**self.constants, **names})["_value"]


class Compiler:
    """It goes on where the program's checker, lowering and generator have left off."""

    def __init__(
        self,
        program: tree.Program,
        checking: CheckerContext,
        lowered: LoweringContext,
        module: Module,
        policy: Policy,
    ) -> None:
        self._program = program
        self._checking = checking
        self._records = lowered.records
        self._module = module
        self._policy = policy
        self._first_new = len(module.prelude)
        self._compiled: dict[tuple[str, Mark, bool], Compiled] = {}
        self._lock = threading.Lock()

    def compile(self, text: str, mark: Mark, is_condition: bool) -> Compiled:
        """Raises `ScriptError`."""
        key = text, mark, is_condition
        with self._lock:
            if key not in self._compiled:
                self._compiled[key] = self._compile(
                    Source(text, "<expression>"), mark, is_condition
                )
            return self._compiled[key]

    def _compile(self, source: Source, mark: Mark, is_condition: bool) -> Compiled:
        context, module = self._checking, self._module
        with compiling(source) as report:
            reader = EntryReader(lexer := Lexer(report, mark.dialect, self._policy))
            if not reader.tokens:
                raise UsageError("an expression is missing")
            node = reader.expression()
            context.start(report)
            context.switches = lexer.switches
            with context.elsewhere(report, mark.dialect, mark.scope):
                context.routine, context.is_inevitable = mark.routine, False
                checked = self._check(node, is_condition)
            report.raise_errors()
            lowered = LoweringContext(self._program)
            lowered.switches, lowered.routine = lexer.switches, mark.routine
            lowered.records = self._records
            value = LoweredExpressions(lowered).value(checked)
            code = module.build.assign("_value", Expressions(module, mark.dialect).value(value))
            unit = Unit(source, module.build, [*module.prelude[self._first_new :], code])
        return Compiled(unit, dict(module.constants), checked.type)

    def _check(self, node: nodes.Expression, is_condition: bool) -> tree.Expression:
        expressions = CheckedExpressions(self._checking)
        if is_condition:
            return expressions.value(node, types.BOOLEAN, "a condition")
        return expressions.check(node)
