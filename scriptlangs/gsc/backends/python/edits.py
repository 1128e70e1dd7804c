"""Finds the variables and tables whose texts a script edits. While long, those may be ropes."""

from scriptlangs.core.syntax.nodes import Node, walk
from scriptlangs.gsc import tree

Holder = tree.Variable | tree.Table

_LOOKING = ("length", "substr", "find_text")


def holder_of(node: Node) -> Holder | None:
    """The variable that it reads, or the table of the entry."""
    match node:
        case tree.Read(_, _, variable):
            return variable
        case tree.Apply(_, _, "text_entry", [tree.Constant(_, _, tree.Table() as table), _]):
            return table
    return None


def is_narrowing(node: tree.Set) -> bool:
    """Whether it sets a variable to a `$substr` of itself."""
    match node.value:
        case tree.Apply(_, _, "substr", [text, *_]):
            return holder_of(text) == node.variable and not _may_edit(node.value)
    return False


def _may_edit(root: Node) -> bool:
    return any(isinstance(node, tree.Call) for node in walk(root))


class Edits:
    def __init__(self, roots: list[Node]) -> None:
        self.holders: set[Holder] = set()
        for node in walk(*roots):
            match node:
                case tree.Edit() | tree.Extend(at_front=True):
                    self.holders.add(node.variable)
                case tree.Set() if is_narrowing(node):
                    self.holders.add(node.variable)
                case tree.Apply(_, _, "edit_entry", [tree.Constant(_, _, tree.Table() as it), *_]):
                    self.holders.add(it)
        # The reads of those that can take a rope as it is.
        self._glances: set[Node] = set()
        for node in walk(*roots) if self.holders else ():
            if isinstance(node, tree.Apply) and node.operation in _LOOKING:
                self._note_glance(node.arguments[0], node)
            elif isinstance(node, tree.Compare) and node.operator in ("==", "!="):
                self._note_glance(node.left, node)
                self._note_glance(node.right, node)

    def _note_glance(self, read: Node, user: Node) -> None:
        if holder_of(read) in self.holders and not _may_edit(user):
            self._glances.add(read)

    def needs_text(self, node: Node) -> bool:
        """Whether it may give a rope where only a `str` will do."""
        return holder_of(node) in self.holders and node not in self._glances
