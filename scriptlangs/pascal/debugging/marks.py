"""Adds to the typed tree the places at which a program can stop, each with the names it sees."""

from typing import NamedTuple

from scriptlangs.core.syntax.nodes import Node
from scriptlangs.core.syntax.source import Span
from scriptlangs.pascal.checker.context import Context
from scriptlangs.pascal.checker.scopes import Scope
from scriptlangs.pascal.dialect import Dialect
from scriptlangs.pascal.model import tree
from scriptlangs.pascal.model.symbols import Routine
from scriptlangs.pascal.model.types import UNKNOWN
from scriptlangs.pascal.syntax import nodes

# The operation that reaches the mark at its offset, and then gives its operand if it has one.
REACH = "reach"


class Mark(NamedTuple):
    scope: Scope
    routine: Routine
    dialect: Dialect


class Marker:
    """Follows one check of a program."""

    def __init__(self, context: Context) -> None:
        self.context = context
        self.marks: dict[int, Mark] = {}  # by offset
        self.entries: dict[Routine, int] = {}
        self.guarded: list[Span] = []  # the statements between a `try` and its `except`
        context.mark = self._mark

    def _mark(self, node: Node, checked: tree.Statement) -> tree.Statement:
        start = node.span[0]
        match node, checked:
            case nodes.Block(body=body), tree.Compound():
                self._mark_block(body, checked)
                return checked
            case nodes.Compound() | nodes.Empty() | nodes.Labelled(), _:
                return checked
            case nodes.While(), tree.While():
                checked.condition = self._before(start, checked.condition)
                return checked
            case nodes.Repeat(condition=condition), tree.Repeat():
                checked.condition = self._before(condition.span[0], checked.condition)
                return checked
            # A round's mark is further along the line, so the first round is no second stop.
            case nodes.For(), tree.For():
                checked.body = tree.Compound(start, [self._reach(start + 1), checked.body])
            case nodes.ForIn(), tree.ForEach(body=tree.Compound(statements=statements)):
                statements.insert(1, self._reach(start + 1))
            case nodes.TryExcept(body=body), _:
                self.guarded.append((node.at + 1, body.span[1]))
        return tree.Compound(checked.at, [self._reach(start), checked])

    def _mark_block(self, body: nodes.Compound, checked: tree.Compound) -> None:
        """At `begin` and `end`, which the parts of a unit may lack."""
        source, (start, end) = self.context.report.source, body.span
        if source.spelling(start, start + len("begin")).lower() == "begin":
            self.entries[self.context.routine] = start
            checked.statements.insert(0, self._reach(start))
            if source.spelling(end - len("end"), end).lower() == "end":
                checked.statements.append(self._reach(end - len("end")))

    def _note(self, at: int) -> None:
        context = self.context
        self.marks[at] = Mark(context.scopes.innermost, context.routine, context.dialect)

    def _reach(self, at: int) -> tree.Statement:
        self._note(at)
        return tree.CallStatement(at, tree.Operation(at, UNKNOWN, REACH, []))

    def _before(self, at: int, condition: tree.Expression) -> tree.Expression:
        self._note(at)
        return tree.Operation(at, condition.type, REACH, [condition])
