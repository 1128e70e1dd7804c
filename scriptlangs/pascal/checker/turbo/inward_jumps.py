"""Lets a `goto` enter a statement, by spelling that statement out in labels and gotos."""

from collections.abc import Callable

from scriptlangs.core.syntax.nodes import Node, children, walk
from scriptlangs.pascal.checker.context import Context
from scriptlangs.pascal.model import tree
from scriptlangs.pascal.model.symbols import Label, Variable
from scriptlangs.pascal.model.tree import Compound, Expression, Goto, Statement
from scriptlangs.pascal.model.turbo import INT64
from scriptlangs.pascal.model.types import BOOLEAN

_LOOPS = tree.While, tree.Repeat, tree.For, tree.ForEach


class Flattener:
    """Moves the labels of one block into its outermost sequence, `region`.

    Those inside `try` and `for .. in` stay where they are.
    """

    def __init__(self, context: Context, region: int, next_number: Callable[[], int]) -> None:
        self._context = context
        self._region = region
        self._next_number = next_number
        self.statements: list[Statement] = []

    def add(self, node: Statement) -> None:
        at, emit = node.at, self.statements.append
        if not any(isinstance(each, tree.Labelled) for each in walk(node)):
            emit(node)
            return
        match node:
            case tree.Labelled():
                self._place(node.label)
                self.add(node.statement)
            case tree.Compound():
                for each in node.statements:
                    self.add(each)
            case tree.With():
                emit(tree.With(at, node.record, node.found, Compound(at, [])))
                self.add(node.body)
            case tree.If():
                then, otherwise = self._label(at), self._label(at)
                emit(tree.If(at, node.condition, Goto(at, then), Goto(at, otherwise)))
                self._branches(at, {then: node.then, otherwise: node.otherwise})
            case tree.Case():
                arms, otherwise = {self._label(at): arm for arm in node.arms}, self._label(at)
                jumps: list[tuple[list[tuple[int, int]], Statement]] = [
                    (ranges, Goto(at, label)) for label, (ranges, _) in arms.items()
                ]
                emit(tree.Case(at, node.selector, jumps, Goto(at, otherwise)))
                bodies = {label: body for label, (_, body) in arms.items()}
                self._branches(at, {**bodies, otherwise: node.otherwise})
            case tree.While() | tree.Repeat() | tree.For():
                self._loop(node)
            case _:
                emit(node)

    def _label(self, at: int) -> Label:
        return Label("", at, self._context.routine)

    def _place(self, label: Label) -> None:
        label.region, label.order = self._region, self._next_number()
        self.statements.append(tree.Labelled(label.at, label, Compound(label.at, [])))

    def _branches(self, at: int, branches: dict[Label, Statement | None]) -> None:
        end = self._label(at)
        for label, statement in branches.items():
            self._place(label)
            self.add(Compound(at, [statement, Goto(at, end)] if statement else [Goto(at, end)]))
        self._place(end)

    def _loop(self, node: tree.While | tree.Repeat | tree.For) -> None:
        at, emit = node.at, self.statements.append
        start, following, end = (self._label(at) for _ in range(3))
        ending: list[Statement] = []
        if isinstance(node, tree.For):
            ending = self._start_counting(node, Goto(at, end))
        elif isinstance(node, tree.Repeat):
            ending = [tree.If(at, node.condition, Goto(at, end), None)]
        self._place(start)
        if isinstance(node, tree.While):
            emit(tree.If(at, node.condition, Compound(at, []), Goto(at, end)))
        _redirect(node.body, following, end)
        self.add(node.body)
        self._place(following)
        self.statements += [*ending, Goto(at, start)]
        self._place(end)

    def _start_counting(self, node: tree.For, leave: Statement) -> list[Statement]:
        """Gives the statements that end a round."""
        at, type = node.at, node.variable.type
        counter = tree.Access(at, type, node.variable)
        first, last = self._kept(node.first), self._kept(node.last)
        beyond = ">" if node.step > 0 else "<"
        self.statements += [
            tree.If(at, tree.Binary(at, BOOLEAN, beyond, first, last), leave, None),
            tree.Assignment(at, counter, first),
        ]
        moved = tree.Binary(at, INT64, "+", counter, tree.Constant(at, INT64, node.step))
        return [
            tree.If(at, tree.Binary(at, BOOLEAN, f"{beyond}=", counter, last), leave, None),
            tree.Assignment(at, counter, tree.Cast(at, type, moved)),
        ]

    def _kept(self, value: Expression) -> Expression:
        variable = Variable("bound", value.type, self._context.routine)
        variable.serial = self._context.next_serial()
        self._context.routine.variables.append(variable)
        access = tree.Access(value.at, value.type, variable)
        self.statements.append(tree.Assignment(value.at, access, value))
        return access


def _redirect(node: Node, following: Label, end: Label) -> None:
    """Send a loop's own `break` and `continue` to labels."""
    if isinstance(node, tree.Leave):
        node.label = end if node.is_break else following
    elif isinstance(node, Statement) and not isinstance(node, _LOOPS):
        for each in children(node):
            _redirect(each, following, end)
