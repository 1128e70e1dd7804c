"""Assignments that change a long string or a large set a little, as edits of `runtime.drafts`.

Any variable of such a type may hold a draft. That of a set serves as it is. That of a string is
made bytes when it is read, except by the operations that are named here.
"""

from typing import TypeVar

from scriptlangs.core.syntax.nodes import walk
from scriptlangs.pascal.lowering import form
from scriptlangs.pascal.model import types

_Node = TypeVar("_Node")

_LONGEST_PLAIN, _MOST_PLAIN_MEMBERS = 4096, 256
# With the places of the operands that may be drafts.
_LOOKING = {
    "length": (0,), "=": (0, 1), "<>": (0, 1), "strings.copy": (0,), "strings.pos": (1,),
    "turbo.strings.copy": (0,), "turbo.strings.left": (0,), "turbo.strings.right": (0,),
    "turbo.strings.position": (1,), "turbo.characters.character_at": (0,),
}  # fmt: skip
# With the function of `library.edits` and the place of the string.
_PROCEDURES = {
    "strings.insert": ("insert", 1), "strings.delete": ("delete", 0),
    "turbo.strings.insert": ("turbo_insert", 1), "turbo.strings.delete": ("turbo_delete", 0),
    "turbo.strings.append": ("turbo_append", 0),
}  # fmt: skip
_FUNCTIONS = {
    "strings.copy": "edits.copy", "turbo.strings.copy": "edits.turbo_copy",
    "turbo.characters.resized": "edits.resized",
}  # fmt: skip
# These look into arrays of strings, and need bytes there.
_TAKING_ARRAYS = ("turbo.words.", "turbo.methods.", "turbo.paths.", "turbo.chance.")


class Draft(form.Value):
    """As a `Load`, but a draft stays one."""

    place: form.Place


def is_long(type: object) -> bool:
    return isinstance(type, types.String) and type.capacity > _LONGEST_PLAIN and not type.terminated


def _is_large(type: types.Type) -> bool:
    base = type.base if isinstance(type, types.Set) else None
    return base is not None and base.high - base.low > _MOST_PLAIN_MEMBERS


def _reads(node: form.Operand, target: form.Place) -> bool:
    """Whether it is likely to be the target's own value. Only speed depends on that."""
    if isinstance(node, form.Check):
        return _reads(node.operand, target)
    if not (isinstance(node, form.Load) and type(node.place) is type(target)):
        return False
    parts = ("type", "variable", "field")
    return all(getattr(node.place, each, None) is getattr(target, each, None) for each in parts)


def _pieces(node: form.Operand) -> list[form.Operand]:
    later: list[form.Operand] = []
    while isinstance(node, form.Apply) and node.operation in ("+", "join"):
        later[:0] = node.operands[1:]
        node = node.operands[0]
    return [node, *later]


def as_it_is(node: _Node) -> _Node | form.Value:
    """For a use that can take a draft."""
    if isinstance(node, form.Load) and is_long(node.type):
        return Draft(node.at, node.type, node.place)
    return node


def operation(node: form.Apply) -> form.Apply:
    name, operands = node.operation, node.operands
    places: tuple[int, ...] = _LOOKING.get(name, ())
    if name in _PROCEDURES:
        function, place = _PROCEDURES[name]
        if is_long(getattr(operands[place], "type", None)):
            name, places = f"edits.{function}", (place,)
    elif name.startswith(_TAKING_ARRAYS):
        operands = [_as_bytes(each) for each in operands]
    elif not (places and any(is_long(getattr(each, "type", None)) for each in operands)):
        return node
    operands = [as_it_is(it) if place in places else it for place, it in enumerate(operands)]
    return form.Apply(node.at, node.type, name, operands)


def _as_bytes(node: form.Operand) -> form.Operand:
    if isinstance(node, form.Value) and is_long(getattr(node.type, "element", None)):
        return form.apply(node.at, node.type, "edits.as_bytes", node)
    return node


def assigned(node: form.Assign) -> form.Value:
    """The value, perhaps as a draft."""
    if is_long(node.place.type):
        return _text(node.value, node.place)
    return (_is_large(node.place.type) and _set(node.value, node.place, None)) or node.value


def _text(node: form.Value, target: form.Place) -> form.Value:
    at, type = node.at, node.type
    match node:
        case form.Check(test="length"):
            operand = _text(node.operand, target)
            return form.Check(at, type, operand, node.test, node.fault, node.details, node.limits)
        case form.Apply(operation="cut", operands=[form.Value() as text, most]):
            return form.apply(at, type, "drafts.kept", _text(text, target), 0, most)
        case form.Apply(operation="+" | "join"):
            first, *rest = _pieces(node)
            if rest and _reads(first, target):
                added = form.apply(at, type, "join", *rest)
                return form.apply(at, type, "drafts.appended", as_it_is(first), added)
        case form.Apply(operands=[first, *rest]) if node.operation in _FUNCTIONS:
            if _reads(first, target):
                return form.apply(at, type, _FUNCTIONS[node.operation], as_it_is(first), *rest)
    return as_it_is(node)


def _set(node: form.Operand, target: form.Place, check: form.Apply | None) -> form.Value | None:
    """The `check` of the whole is made of the last members that are added."""
    match node:
        case form.Apply(operation="checks.fit_set", operands=[members, _]) if not check:
            return _set(members, target, node)
        case form.Apply(operation="|" | "-" as sign):
            left, right = form.as_one_change(node)
            if sign == "|" and _reads(right, target) and not _has_effects(left):
                left, right = right, left
            if check:
                is_shrunk = isinstance(left, form.Apply) and left.operation == "-"
                rest = left.operands[0] if isinstance(left, form.Apply) and is_shrunk else left
                if sign == "-" or not _reads(rest, target):
                    return None
                right = form.apply(check.at, check.type, check.operation, right, check.operands[1])
            if own := left if _reads(left, target) else _set(left, target, None):
                return form.apply(node.at, node.type, "drafts.changed", own, right, sign == "|")
    return None


def _has_effects(node: form.Operand) -> bool:
    return isinstance(node, form.Value) and any(isinstance(it, form.Call) for it in walk(node))
