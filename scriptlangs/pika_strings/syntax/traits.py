"""Facts about a tree on which the order of evaluation depends. Both tiers go by them."""

from scriptlangs.core.syntax.nodes import Node, children
from scriptlangs.pika_strings.syntax import nodes

_INERT = {nodes.Literal, nodes.Name, nodes.Function, nodes.Lambda, nodes.Blank, nodes.BlankName}
_CHANGING = {nodes.Call, nodes.Assign, nodes.Step}
_READ_LATE = {*nodes.PLACES, *nodes.CONTROLS, nodes.BlankName}
_EFFECTS = "has_effects"


def has_effects(node: Node) -> bool:
    """Whether evaluating `node` can change a variable."""
    kind = type(node)
    if kind in _INERT or kind in _CHANGING:
        return kind in _CHANGING
    found: bool | None = node.__dict__.get(_EFFECTS)
    if found is None:
        found = False
        for child in children(node):
            found = found or has_effects(child)
        node.__dict__[_EFFECTS] = found
    return found


def is_read_late(first: Node, second: Node | None, third: Node | None = None) -> bool:
    """Whether the first operand names a variable that the others may change before it is read."""
    return type(first) in _READ_LATE and bool(
        (second and has_effects(second)) or (third and has_effects(third))
    )


def needs_prior(node: Node) -> bool:
    """Whether the result so far may show through `node`: an `if` or a `for` comes first in it."""
    while True:
        kind = type(node)
        if kind in _INERT:
            return False
        if kind in (nodes.If, nodes.For, nodes.Batch):
            return True
        first = getattr(node, node._syntax[kind is nodes.Unary])
        if isinstance(first, list) and not first:
            return True
        node = first[0] if isinstance(first, list) else first


def joined(node: Node) -> list[Node]:
    """The operands of a row of `#`; anything else is a row of one."""
    later = []
    while isinstance(node, nodes.Binary) and node.operator == "#":
        later.append(node.right)
        node = node.left
    return [node, *reversed(later)]


def lengthens_itself(node: nodes.Assign) -> bool:
    """Whether this is `place = place # more`, as far as the spelling shows."""
    first, *more = joined(node.value)
    return bool(more) and not node.operator and _root(node.place) == _root(first) != ""


def _root(place: Node) -> str:
    """The name that a variable starts with, in any frame; empty for what is no variable."""
    if isinstance(place, nodes.Element):
        return _root(place.base)
    if isinstance(place, nodes.Indirect):
        return _root(place.reference)
    if isinstance(place, nodes.BlankName):
        return "?"
    return place.identifier.lstrip(":^") if isinstance(place, nodes.Name) else ""
