"""Whether several workers can take an input's blocks."""

from collections.abc import Iterable

from scriptlangs.core.syntax.nodes import Node, children, walk
from scriptlangs.gsc import tree
from scriptlangs.gsc.backends.native.lowering.effects import (
    LINE,
    Place,
    outlives_a_call,
    read_by,
    tables_of,
    written_by,
)
from scriptlangs.gsc.backends.native.lowering.operations import SPLITTING
from scriptlangs.gsc.call_graph import reached

_FILLING = (*SPLITTING, "clear_table")


def totals_of(script: tree.Script) -> list[Place] | None:
    """What the line blocks carry from line to line, if they only ever add to it; else None.

    Sums are exact, so it does not matter how they are grouped.
    """
    nodes = list(reached(script, script.rules))
    if any(isinstance(node, tree.HostCall) for node in nodes):
        return None
    carried, adding = _carried(script, nodes), _parts_of_additions(nodes)
    others = [node for node in nodes if node not in adding]
    if carried & (read_by(others) | written_by(others)):
        return None
    return [each for each in (*script.globals, *script.tables) if each in carried]


def _parts_of_additions(nodes: Iterable[Node]) -> set[Node]:
    found: set[Node] = set()
    for node in nodes:
        match node:
            case tree.Apply(_, _, "add_to_entry" | "add_text_to_entry"):
                found.add(node)
            case tree.Set(_, variable, tree.Apply(_, _, "add" | "subtract" as name, given)):
                for each in given[: 2 if name == "add" else 1]:
                    if isinstance(each, tree.Read) and each.variable == variable:
                        found |= {node, each}
                        break
    return found


def _carried(script: tree.Script, nodes: list[Node]) -> set[Place]:
    """What the blocks write for one line and may matter for another, or for the end.

    A variable or table does not count if the one block that uses it fills it first.
    """
    shared = set(filter(outlives_a_call, written_by(nodes))) - {LINE}
    later = [*script.parts["file end"], *script.parts["end"]]
    exposed = read_by(reached(script, later))
    for rule in script.rules:
        filled: set[Place] = set()
        conditions = [each for each in children(rule) if each is not rule.body]
        for step in (*conditions, *rule.body.statements):
            exposed |= _read_first(script, step) - filled
            filled |= _surely_filled(step)
        exposed |= {rule.is_open} if isinstance(rule, tree.RangeRule) else set()
    return shared & exposed


def _surely_filled(step: Node) -> set[Place]:
    filled: set[Place] = {step.variable} if isinstance(step, tree.Set) else set()
    value = step.value if isinstance(step, tree.Set | tree.Do) else None
    if isinstance(value, tree.Apply) and value.operation == "from_index":
        value = value.arguments[0]
    if isinstance(value, tree.Apply) and value.operation in _FILLING:
        filled.update(tables_of(value))
    return filled


def _read_first(script: tree.Script, step: Node) -> set[Place]:
    """What a step reads, apart from a table that it only fills."""
    filling = {
        node for node in walk(step) if isinstance(node, tree.Apply) and node.operation in _FILLING
    }
    return read_by(node for node in reached(script, [step]) if node not in filling)
