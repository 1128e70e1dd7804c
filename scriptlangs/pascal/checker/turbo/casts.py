"""Casts, of values and of variables."""

from scriptlangs.pascal.checker import folding
from scriptlangs.pascal.checker.context import faulty
from scriptlangs.pascal.checker.operands import Operands
from scriptlangs.pascal.checker.overlays import overlaid, overlaps
from scriptlangs.pascal.checker.values import describe, is_assignable
from scriptlangs.pascal.model import tree, types
from scriptlangs.pascal.model.tree import Expression, Operation
from scriptlangs.pascal.model.turbo import QWORD, UNTYPED
from scriptlangs.pascal.model.types import UNKNOWN, Ordinal, Type
from scriptlangs.pascal.syntax import nodes


def cast(
    operands: Operands, node: nodes.Expression, type: Type, written: nodes.Expression
) -> Expression:
    value = operands.check(written, type if type.is_reference else "value")
    source, variables = value.type, operands.variables
    if source is UNKNOWN or type is UNKNOWN:
        return faulty(node)
    if source is type:
        return value
    if isinstance(source, Ordinal) and isinstance(type, Ordinal):
        return folding.folded(tree.Cast(node.at, type, value))
    if type.is_reference and source.is_reference:
        return Operation(node.at, type, "same", [value])
    if isinstance(source, types.Pointer) and types.is_integer(type):
        return tree.Cast(node.at, type, Operation(node.at, QWORD, "turbo.pointers.number", [value]))
    keeps_bits = (
        isinstance(type, types.Real) and types.is_integer(source) and tree.is_variable(value)
    ) and operands.context.dialect.mode != "delphi"
    if source is UNTYPED or (
        overlaps(source, type) and (keeps_bits or not is_assignable(source, type))
    ):
        if source is not UNTYPED:
            variables.alias(value)
        return overlaid(value, type)
    if is_assignable(source, type):
        return folding.folded(variables.coerce(value, type, "it"))
    hint = "use trunc or round" if isinstance(source, types.Real) else None
    return operands.context.error(node, f"{describe(value)} cannot be cast to {type}", hint)
