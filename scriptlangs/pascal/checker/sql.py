"""The arguments of `execute` and of a recordset's `open`: a statement, and a value for each `?`."""

from scriptlangs.pascal.checker.operands import Operands
from scriptlangs.pascal.checker.values import convert, describe
from scriptlangs.pascal.model import builtins, tree, types
from scriptlangs.pascal.model.tree import Expression
from scriptlangs.pascal.syntax import nodes


def statement_arguments(
    operands: Operands, name: str, given: list[nodes.Expression]
) -> list[Expression]:
    """A kind of recordset that is given by its name is left out, since all are alike."""
    arguments, is_query = [], name == "recordset.open"
    if is_query:
        first, *given = given
        arguments.append(operands.value(first, types.CONNECTION, f"'c' of '{name}'"))
    arguments.append(operands.value(given[0], types.ANY_STRING, f"'sql' of '{name}'"))
    for each in given[1:]:
        value = _value(operands, operands.check(each))
        if not (is_query and _names_a_kind(operands, each)):
            arguments.append(value)
    return arguments


def _names_a_kind(operands: Operands, node: nodes.Expression) -> bool:
    if not isinstance(node, nodes.Name):
        return False
    context = operands.context
    return context.scopes.find(context.dialect.fold(node.name)) in builtins.RECORDSET_KINDS


def _value(operands: Operands, value: Expression) -> Expression:
    type = value.type
    is_address = type is types.ADDRESS and isinstance(value, tree.Constant)
    if type is types.NIL or is_address:
        return tree.Operation(value.at, types.VARIANT, "fields.null", [])
    if types.is_text(type):
        return operands.variables.coerce(value, types.ANY_STRING, "the value")
    if types.is_boolean(type):
        return convert(value, types.VARIANT)
    if isinstance(type, types.Ordinal | types.Real) or type in (types.VARIANT, types.UNKNOWN):
        return value
    wanted = "a number, a string, a character, a boolean, an enumeration, a field or null"
    return operands.context.error(value, f"a value for a ? must be {wanted}, not {describe(value)}")
