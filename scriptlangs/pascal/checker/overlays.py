"""In the Turbo dialect, the bytes of a variable can be taken as a variable of another type."""

from scriptlangs.pascal.model import tree, types
from scriptlangs.pascal.model.layout import layout_of
from scriptlangs.pascal.model.turbo import UNTYPED
from scriptlangs.pascal.model.types import Type


def overlaps(source: Type, target: Type) -> bool:
    """Whether both consist of plain bytes, and of equally many."""
    are_plain = all(types.is_storable(it) and not it.is_reference for it in (source, target))
    if not are_plain or (isinstance(source, types.Set) and not source.base):
        return False
    return layout_of(source, turbo=True).size == layout_of(target, turbo=True).size


def overlaid(value: tree.Expression, type: Type) -> tree.Expression:
    at, is_bytes = value.at, value.type is UNTYPED and isinstance(value, tree.Access)
    operands = [value if is_bytes else tree.BytesOf(at, value.type, value), tree.TypeOf(at, type)]
    pointer = tree.Operation(at, types.Pointer(type, str(type)), "turbo.views.viewed", operands)
    return tree.Dereference(at, type, pointer)
