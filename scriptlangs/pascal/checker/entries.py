"""Checks the entries of a REPL, each in the scope that the earlier ones have built."""

from collections.abc import Iterator
from contextlib import contextmanager

from scriptlangs.core.syntax.report import Report
from scriptlangs.core.syntax.source import Source
from scriptlangs.pascal.checker.calls import COM_CALL
from scriptlangs.pascal.checker.context import Context
from scriptlangs.pascal.checker.declarations import Declarations
from scriptlangs.pascal.checker.values import literal
from scriptlangs.pascal.dialect import Dialect
from scriptlangs.pascal.model import tree
from scriptlangs.pascal.model.builtins import Signature
from scriptlangs.pascal.model.symbols import Label
from scriptlangs.pascal.model.types import UNKNOWN
from scriptlangs.pascal.syntax import nodes

_SHOW = Signature("show(x)", "")


class Entries:
    def __init__(self, dialect: Dialect) -> None:
        self._context = Context(Report(Source("")), dialect, is_interactive=True)
        self.scopes = scopes = self._context.scopes
        self._declarations, self._units = Declarations(self._context), None
        if dialect.turbo:
            from scriptlangs.pascal.checker.units import Units

            self._units = Units(self._context, self._declarations, lambda name: None)
        for name in ("input", "output") if dialect.iso else ():
            scopes.innermost.symbols[name] = scopes.builtin_variable(name)

    def change_mode(self, dialect: Dialect) -> None:
        """After a directive such as `{$mode objfpc}`, for the rest of the session."""
        from scriptlangs.pascal.checker.built_in_units import by_mode

        self._context.dialect, session = dialect, self.scopes.innermost
        session.symbols |= by_mode(session, dialect).symbols

    @contextmanager
    def check(self, script: nodes.Script, report: Report) -> Iterator[tree.Program]:
        """What the entry declares is kept only if the `with` ends well. Raises `CompileError`."""
        context, session = self._context, self.scopes.innermost
        context.start(report)
        context.main.variables = []
        with self.scopes.inner() as scope:
            main = self._body(script.block, Declarations(context))
            report.raise_errors()
            uses = frozenset(context.uses)
            yield tree.Program(0, main, [], [], uses, context.dialect, script.switches)
        if scope.parent is not session:  # the entry has put units between the two
            outermost = next(each for each in scope.outwards() if each.parent is session)
            outermost.parent, session.parent = session.parent, scope.parent
        session.symbols |= {
            name: symbol for name, symbol in scope.symbols.items() if not isinstance(symbol, Label)
        }

    def _body(self, block: nodes.Block, declarations: Declarations) -> tree.Body:
        inner = declarations.declare(block.declarations, self._units.use if self._units else None)
        written = [each for each in block.body.statements if not isinstance(each, nodes.Empty)]
        last = written.pop() if written and isinstance(written[-1], nodes.CallStatement) else None
        checked = declarations.statements(nodes.Compound(0, written))
        if isinstance(last, nodes.CallStatement):
            call = self._shown(last, declarations)
            checked.statements.append(
                call.statement
                if isinstance(call, tree.Effect)
                else tree.CallStatement(last.at, call)
            )
        checked.statements[:0] = self._context.openings
        return tree.Body(0, self._context.main, inner, checked)

    def _shown(self, last: nodes.CallStatement, declarations: Declarations) -> tree.Expression:
        """A call that shows the value, or the call itself if it is a procedure's."""
        node, expressions = last.call, declarations.expressions
        is_call = isinstance(node, nodes.Call | nodes.Select)
        if isinstance(node, nodes.Name):
            symbol = self.scopes.find(self._context.dialect.fold(node.name))
            is_call = symbol is not None and symbol.kind == "procedure"
        value = expressions.calls.check(node, None) if is_call else expressions.check(node)
        if value.type is UNKNOWN or (
            isinstance(value, tree.BuiltinCall) and value.builtin is COM_CALL
        ):
            return value
        if value.type.holds_file:
            value = literal(value.at, str(value.type).encode())
        return tree.BuiltinCall(value.at, UNKNOWN, _SHOW, [value])
