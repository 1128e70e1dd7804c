"""Constants, and which values can be assigned to which types."""

from scriptlangs.pascal.model import tree, types
from scriptlangs.pascal.model.symbols import Literal, Procedural
from scriptlangs.pascal.model.types import UNKNOWN, Ordinal, Type

ADDRESSES = (types.ADDRESS, types.ANY_POINTER)
_FIELD_ORDINALS = (types.INTEGER, types.CHAR, types.BOOLEAN)


def literal(at: int, value: Literal) -> tree.Constant:
    """A constant of the type that its Python value implies."""
    type: Type
    if isinstance(value, int):
        type = types.WORD if value > types.INTEGER.high else types.INTEGER
    elif not isinstance(value, bytes):
        type = types.NIL if value is None else types.REAL
    elif len(value) == 1:
        type, value = types.CHAR, value[0]
    else:
        type = types.fixed_string(len(value)) if value else types.ANY_STRING
    return tree.Constant(at, type, value)


def convert(value: tree.Expression, type: Type) -> tree.Expression:
    converted = tree.Convert(value.at, type, value)
    converted.span = value.span
    return converted


def describe(value: tree.Expression) -> str:
    """The type of a value, as a message names it."""
    if isinstance(value, tree.Constant) and isinstance(value.value, bytes):
        return f"a string of {len(value.value)} characters"
    return str(value.type)


def is_assignable(source: Type, target: Type) -> bool:
    if source is UNKNOWN or target is UNKNOWN:
        return True
    if source is target or target.holds_file:
        return not target.holds_file
    if source is types.VARIANT:
        if isinstance(target, Ordinal):
            return target.host in _FIELD_ORDINALS
        return target is types.OBJECT or isinstance(target, types.Real | types.String)
    if isinstance(target, types.Real):
        return types.is_number(source)
    if isinstance(target, types.String) or (target.is_structural and types.is_fixed_string(target)):
        return types.is_text(source)
    if isinstance(target, types.DynamicArray) and isinstance(source, types.Array):
        return types.same(source.element, target.element)
    if isinstance(source, Procedural) and isinstance(target, types.Pointer):
        return target.is_loose
    if target is types.ADDRESS and source in (types.NIL, types.ANY_POINTER):
        return True
    if target is types.ADDRESS or source in ADDRESSES:
        other = source if target is types.ADDRESS else target
        return isinstance(other, types.Pointer) or types.is_integer(other)
    return types.compatible(source, target)


def assigned(value: tree.Expression, target: Type) -> tree.Expression:
    """An assignable value as one of `target`."""
    source = value.type
    if source is target or UNKNOWN in (source, target):
        return value
    if isinstance(target, types.DynamicArray) and isinstance(source, types.Array):
        element = tree.TypeOf(value.at, target.element)
        return tree.Operation(value.at, target, "turbo.arrays.copied", [value, element])
    if target.is_aggregate:
        is_text = target.is_structural and not types.same(source, target)
        return convert(convert(value, types.ANY_STRING), target) if is_text else value
    return value if target.is_reference and source not in ADDRESSES else convert(value, target)
