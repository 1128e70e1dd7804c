"""Typed constants and initialised variables, as assignments."""

from scriptlangs.pascal.checker.operands import Operands
from scriptlangs.pascal.model import tree, types
from scriptlangs.pascal.model.types import UNKNOWN
from scriptlangs.pascal.syntax import nodes


def initialise(
    operands: Operands, target: tree.Expression, node: nodes.Expression
) -> list[tree.Statement]:
    at, type, error = node.at, target.type, operands.context.error
    if type is UNKNOWN:
        return []
    statements: list[tree.Statement] = []
    if isinstance(type, types.Array) and isinstance(node, nodes.Tuple | nodes.Parenthesized):
        items = node.items if isinstance(node, nodes.Tuple) else [node.inner]
        if len(items) != type.length and not (len(items) == 1 and types.is_text(type)):
            error(node, f"this array has {type.length} elements, not {len(items)}")
        elif len(items) != type.length:
            return initialise(operands, target, items[0])
        for number, item in zip(range(type.index.low, type.index.high + 1), items, strict=False):
            element = tree.Index(at, type.element, target, tree.Constant(at, type.index, number))
            statements += initialise(operands, element, item)
    elif isinstance(type, types.Record) and isinstance(node, nodes.RecordValue):
        for name, value in node.fields:
            statements += initialise(operands, operands.variables.field(target, name), value)
    elif isinstance(type, types.DynamicArray) and isinstance(
        node, nodes.Tuple | nodes.Parenthesized
    ):
        items = node.items if isinstance(node, nodes.Tuple) else [node.inner]
        blanks = [tree.Operation(at, type.element, "fresh", []) for _ in items]
        statements.append(tree.Assignment(at, target, tree.Operation(at, type, "array", blanks)))
        for number, item in enumerate(items):
            element = tree.Index(at, type.element, target, tree.Constant(at, types.INTEGER, number))
            statements += initialise(operands, element, item)
    else:
        statements.append(tree.Assignment(at, target, operands.value(node, type, "the value")))
    return statements
