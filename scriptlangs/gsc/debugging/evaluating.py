"""Compiles an expression that a user types, with the variables of one block or function."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from scriptlangs.core.errors import UsageError
from scriptlangs.core.python.unit import Unit
from scriptlangs.core.syntax.analysis import compiling
from scriptlangs.core.syntax.diagnostics import did_you_mean
from scriptlangs.core.syntax.nodes import walk
from scriptlangs.core.syntax.source import Source
from scriptlangs.gsc import tree
from scriptlangs.gsc.backends.python.codegen import Generator
from scriptlangs.gsc.checker.declarations import Declarations
from scriptlangs.gsc.checker.expressions import Expressions
from scriptlangs.gsc.checker.scopes import Scope
from scriptlangs.gsc.syntax import nodes
from scriptlangs.gsc.syntax.lexer import Lexer
from scriptlangs.gsc.syntax.parser import parse


class Compiled(NamedTuple):
    unit: Unit
    constants: dict[str, Any]

    def value(self, names: dict[str, Any]) -> Any:
        return self.unit.execute({**names, **self.constants})["_value"]


class _Generator(Generator):
    def compile(self, source: Source, value: tree.Expression) -> Compiled:
        code = self.build.assign("_value", self._value(value))
        return Compiled(Unit(source, self.build, [code]), self.constants)


class _StrictScope(Scope):
    """In a script, a variable that is never set is empty. Here it is surely a slip."""

    known: Sequence[str] = ()

    def read(self, at: int, name: str) -> tree.Expression:
        if not self.knows(name):
            raise _unknown("variable", name, self.known)
        return super().read(at, name)


def _unknown(kind: str, name: str, known: Sequence[str]) -> UsageError:
    hint = did_you_mean(name, known)
    return UsageError(f"there is no {kind} {name} here" + (f"; {hint}" if hint else ""))


def compile_expression(
    text: str,
    written: nodes.Script,
    script: tree.Script,
    record: str,
    locals_: Sequence[str],
    is_condition: bool,
) -> Compiled:
    """Raises `ScriptError`."""
    source = Source(f"print {text}", "<expression>")
    with compiling(source) as report:
        parsed = parse(Lexer(report))
        report.raise_errors()
        match parsed.statements:
            case [nodes.Print(_, _, nodes.Expression() as node, None)]:
                pass
            case _:
                raise UsageError("give one expression")
        declarations = Declarations(report, (), record)
        declarations.declare_functions(written.statements)
        globals_ = {each.name for each in script.globals}
        owner = nodes.Function(0, "$", [nodes.Variable(0, name) for name in locals_], [])
        scope = _StrictScope(declarations, owner, [], globals_, globals_)
        scope.known = [*locals_, *globals_]
        expressions = Expressions(declarations, scope)
        is_test = is_condition or isinstance(node, nodes.Regex)
        value = expressions.condition(node) if is_test else expressions.value(node)
        report.raise_errors()
        for each in walk(value):
            table = each.value if isinstance(each, tree.Constant) else None
            if isinstance(table, tree.Table) and table not in script.tables:
                raise _unknown("table", table.name, [it.name for it in script.tables])
        return _Generator(script, is_metered=False).compile(source, value)
