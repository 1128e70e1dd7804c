"""Checks the entries of a REPL, each in the scope that the earlier ones have built."""

from collections.abc import Iterator
from contextlib import contextmanager

from scriptlangs.core.syntax.report import Report
from scriptlangs.pascal import builtins, nodes, types
from scriptlangs.pascal.builtins import Builtin, Signature
from scriptlangs.pascal.checker.calls import COM_CALL
from scriptlangs.pascal.checker.declarations import Checker
from scriptlangs.pascal.checker.expressions import literal
from scriptlangs.pascal.dialect import Dialect
from scriptlangs.pascal.symbols import Label, Routine

SHOW = Signature("show(x)", "")


class EntryChecker(Checker):
    is_interactive = True

    def __init__(self, report: Report, dialect: Dialect) -> None:
        super().__init__(report, dialect)
        for name in ("input", "output") if dialect.iso else ():
            self.scope.symbols[name] = self.builtin_variable(name)

    @contextmanager
    def entry(self, report: Report) -> Iterator["EntryChecker"]:
        """What an entry declares is kept only if it compiles, and replaces what has its name."""
        self.start_entry(report)
        self.controls, self.regions, self.jumps, self.pending = [], [], {}, None
        self.main.variables, self.waiting = [], []
        session = self.scope
        with self.inner_scope() as scope:
            yield self
        session.symbols |= {
            name: symbol for name, symbol in scope.symbols.items() if not isinstance(symbol, Label)
        }

    def check(self, tree: nodes.Block | nodes.Expression) -> nodes.CheckedProgram:
        if isinstance(tree, nodes.Expression):
            tree = nodes.Block(0, [], nodes.Compound(0, [nodes.CallStatement(tree.at, tree)]))
        self.declarations(tree.declarations)
        statements = tree.body.statements = [
            each for each in tree.body.statements if getattr(each, "statements", True)
        ]
        last = statements[-1] if statements else None
        shown = None
        if isinstance(last, nodes.CallStatement) and not self._is_procedure(last.call):
            shown = self.expression(last.call)
            statements.pop()
        self.body(tree.body)
        if shown:
            is_com = isinstance(shown, nodes.BuiltinCall) and shown.builtin is COM_CALL
            if shown.type.holds_file:
                shown = literal(shown.at, str(shown.type).encode())
            call = shown if is_com else nodes.BuiltinCall(shown.at, SHOW, [shown])
            statements.append(nodes.CallStatement(shown.at, call))
        self.report.raise_errors()
        return nodes.CheckedProgram(tree, self.main, [], frozenset(self.uses))

    def _is_procedure(self, node: nodes.Expression) -> bool:
        callee = node.callee if isinstance(node, nodes.Call) else node
        symbol = self.find(callee.name) if isinstance(callee, nodes.Name) else None
        if isinstance(callee, nodes.Select):
            callee.base = self.expression(callee.base)
            if isinstance(callee.base.type, types.Object):
                symbol = builtins.SYMBOLS.get(
                    f"{callee.base.type}.{self.dialect.fold(callee.name)}"
                )
        if isinstance(symbol, Builtin):
            return not symbol.signatures[0].result
        return isinstance(symbol, Routine) and symbol.result is None
