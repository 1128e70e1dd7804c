"""Finds the string variables that a loop edits. While long, those may hold a `Rope`."""

from collections.abc import Iterator

from scriptlangs.core.syntax.nodes import Node, children, walk
from scriptlangs.pil import nodes

# Which argument a built-in changes.
_CHANGED = {"strtoken": 0, "strdel": 0, "strins": 1, "fileread": 2}
# Which argument a built-in only looks at.
_LOOKED_AT = {"strlen": 0, "strcopy": 0, "strpos": 1}


def is_variable(node: nodes.Expression, name: str) -> bool:
    return isinstance(node, nodes.Variable) and node.name == name


def is_copy_of(node: nodes.Expression, name: str) -> bool:
    return (
        isinstance(node, nodes.Call)
        and node.name == "strcopy"
        and is_variable(node.arguments[0], name)
    )


def changes(root: nodes.Expression, name: str) -> bool:
    return any(
        is_variable(node.arguments[_CHANGED[node.name]], name)
        for node in walk(root)
        if isinstance(node, nodes.Call) and node.name in _CHANGED
    )


def rebuilds(node: nodes.Assign) -> bool:
    """Whether it makes a variable from its own text, other than by appending."""
    name, parts = node.target.name, nodes.joined_parts(node.value)
    return (
        not is_variable(parts[0], name)
        and any(is_variable(part, name) or is_copy_of(part, name) for part in parts)
        and not changes(node.value, name)
    )


class Edits:
    def __init__(self, script: nodes.Script) -> None:
        self.variables = {name for loop in _outermost_loops(script) for name in _edited_in(loop)}
        # The uses of those variables that can take a rope as it is.
        self.glances: set[Node] = set()
        for node in walk(script) if self.variables else ():
            match node:
                case nodes.Call() if node.name in _LOOKED_AT:
                    self._note_glance(node.arguments[_LOOKED_AT[node.name]], node)
                case nodes.Binary(operator="=" | "<>"):
                    self._note_glance(node.left, node)
                    self._note_glance(node.right, node)

    def _note_glance(self, use: nodes.Expression, user: nodes.Expression) -> None:
        name = use.name if isinstance(use, nodes.Variable) else ""
        if name in self.variables and not changes(user, name):
            self.glances.add(use)


def _outermost_loops(script: nodes.Script) -> Iterator[Node]:
    pending: list[Node] = [*script.statements]
    while pending:
        node = pending.pop()
        if isinstance(node, nodes.While | nodes.For):
            yield node
        elif isinstance(node, nodes.Block | nodes.If):
            pending += children(node)


def _edited_in(loop: Node) -> Iterator[str]:
    for node in walk(loop):
        if isinstance(node, nodes.Call) and node.name in _CHANGED and node.name != "fileread":
            if isinstance(target := node.arguments[_CHANGED[node.name]], nodes.Variable):
                yield target.name
        elif isinstance(node, nodes.Assign) and node.target.is_string and rebuilds(node):
            yield node.target.name
