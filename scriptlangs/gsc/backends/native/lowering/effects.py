"""What code reads and writes: variables, tables and the line.

A value borrows from what its expression reads, so it is copied if that may change before its use.
"""

from collections.abc import Iterable

from scriptlangs.core.syntax.nodes import Node, children, walk
from scriptlangs.gsc import tree
from scriptlangs.gsc.backends.native.lowering.operations import (
    CHANGING_A_TABLE,
    EDITING,
    OPERATIONS,
    SPLITTING,
)
from scriptlangs.gsc.call_graph import reached

Place = tree.Variable | tree.Table | str
LINE = "line"


def tables_of(node: tree.Apply) -> list[tree.Table]:
    values = [each.value for each in node.arguments if isinstance(each, tree.Constant)]
    return [each for each in values if isinstance(each, tree.Table)]


def written_by(nodes: Iterable[Node]) -> set[Place]:
    found: set[Place] = set()
    for node in nodes:
        if isinstance(node, tree.Set | tree.Extend | tree.Edit | tree.For):
            found.add(node.variable)
        elif isinstance(node, tree.RangeRule):
            found.add(node.is_open)
        elif isinstance(node, tree.Apply) and node.operation in CHANGING_A_TABLE:
            found.update(tables_of(node))
        elif isinstance(node, tree.Apply) and node.operation in EDITING:
            found.add(LINE)
    return found


def read_by(nodes: Iterable[Node]) -> set[Place]:
    found: set[Place] = set()
    for node in nodes:
        if isinstance(node, tree.Read | tree.Extend | tree.Edit):
            found.add(node.variable)
        elif isinstance(node, tree.For):
            found.add(node.table)
        elif isinstance(node, tree.Apply):
            found.update(tables_of(node))
            if node.operation in OPERATIONS and OPERATIONS[node.operation].guard:
                found.add(LINE)
    return found


def outlives_a_call(place: Place) -> bool:
    return not isinstance(place, tree.Variable) or place.is_global


class Effects:
    def __init__(self, script: tree.Script) -> None:
        self._script = script
        self._of_functions: dict[str, set[Place]] = {}
        self._of_expressions: dict[Node, set[Place]] = {}

    def own_writes(self, node: Node) -> set[Place]:
        """What it may change while it still needs its arguments."""
        if isinstance(node, tree.Apply) and node.operation in SPLITTING:
            return {*tables_of(node)}
        if not isinstance(node, tree.Call):
            return set()
        if node.name not in self._of_functions:
            nodes = reached(self._script, [self._script.functions[node.name]])
            self._of_functions[node.name] = set(filter(outlives_a_call, written_by(nodes)))
        return self._of_functions[node.name]

    def writes(self, node: Node) -> set[Place]:
        if node not in self._of_expressions:
            below = [self.writes(each) for each in children(node)]
            self._of_expressions[node] = self.own_writes(node).union(*below)
        return self._of_expressions[node]

    def borrows(self, node: tree.Expression, places: set[Place]) -> bool:
        """Whether its value may point into one of these."""
        if not places or isinstance(node, tree.Call | tree.HostCall):
            return False
        return bool(places & read_by(walk(node)))
