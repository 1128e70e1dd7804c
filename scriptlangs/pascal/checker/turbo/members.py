"""What can follow a point besides a field: a unit's name, an exception's or a string's method."""

from collections.abc import Callable

from scriptlangs.core.syntax.diagnostics import did_you_mean
from scriptlangs.core.syntax.symbols import Kind
from scriptlangs.pascal.checker.context import Context, faulty
from scriptlangs.pascal.checker.operands import Operands
from scriptlangs.pascal.checker.turbo.arguments import array_literal
from scriptlangs.pascal.model import tree, types
from scriptlangs.pascal.model.symbols import NamedType, Symbol
from scriptlangs.pascal.model.tree import Expression
from scriptlangs.pascal.model.turbo import LONG_STRING, ExceptionClass
from scriptlangs.pascal.syntax import nodes

# Checks the use of a symbol under a name, with arguments.
Use = Callable[[nodes.Name, Symbol, list[nodes.Expression]], Expression]


class UnitName(Symbol):
    kind: Kind = "constant"

    def __init__(self, name: str, symbols: dict[str, Symbol]) -> None:
        self.name = name
        self.symbols = symbols


def check_member(
    operands: Operands, select: nodes.Select, arguments: list[nodes.Expression], use: Use
) -> Expression | None:
    """None if it is an ordinary field."""
    context, name, key = operands.context, select.member, select.member.name.lower()
    owner = (
        context.scopes.find(select.base.name.lower())
        if isinstance(select.base, nodes.Name)
        else None
    )
    if isinstance(owner, UnitName):
        context.report.symbols.add_members(name.at, owner.symbols.values())
        if symbol := owner.symbols.get(key):
            context.note_use(name, symbol)
            return use(name, symbol, arguments)
        operands.skim(arguments)
        hint = did_you_mean(name.name, owner.symbols)
        return context.error(name, f"the unit {owner.name} has no '{name.name}'", hint)
    if isinstance(owner, NamedType) and isinstance(owner.type, ExceptionClass):
        return _create(operands, select, owner.type, arguments, use)
    if isinstance(owner, NamedType) and (
        member := _of_type(operands, select, owner.type, arguments)
    ):
        return member
    base = operands.preview(select.base, "record")
    if base and isinstance(base.type, ExceptionClass):
        record = operands.variables.dereference(operands.check(select.base))
        if key == "free":
            return tree.Effect(select.at, types.UNKNOWN, tree.Compound(select.at, []))
        if key == "tostring":
            return tree.Operation(select.at, LONG_STRING, "exceptions.describe", [record])
        return operands.variables.field(record, name)
    if base and isinstance(base.type, types.Pointer) and context.dialect.mode == "delphi":
        return operands.variables.field(
            operands.variables.dereference(operands.check(select.base)), name
        )
    is_plain = base and (
        types.is_text(base.type) or isinstance(base.type, types.Ordinal | types.Real)
    )
    if is_plain and (helper := context.scopes.find(f"helper_{key}")):
        return use(name, helper, [select.base, *arguments])
    return None


def _of_type(
    operands: Operands, select: nodes.Select, type: types.Type, given: list[nodes.Expression]
) -> Expression | None:
    at, key = select.at, select.member.name.lower()
    if isinstance(type, types.DynamicArray) and key == "create":
        return array_literal(operands, nodes.Tuple(at, given), type)
    if not isinstance(type, types.Ordinal) or given:
        return None
    if types.is_integer(type) and key in ("minvalue", "maxvalue"):
        return operands.context.literal(at, type.low if key == "minvalue" else type.high)
    names = [each.lower() for each in type.constants]
    return tree.Constant(at, type, type.numbers[names.index(key)]) if key in names else None


def class_operation(context: Context, node: nodes.Binary, value: Expression) -> Expression:
    """`is` or `as`."""
    named = context.look_up(node.right, "type") if isinstance(node.right, nodes.Name) else False
    if named is None or value.type is types.UNKNOWN:
        return faulty(node)
    type = named.type if isinstance(named, NamedType) else None
    if not (isinstance(type, ExceptionClass) and isinstance(value.type, ExceptionClass)):
        return context.error(
            node, f"'{node.operator}' takes an exception and a class of exceptions"
        )
    if node.operator == "is":
        return tree.Operation(node.at, types.BOOLEAN, "exceptions.is_a", [value, type.name])
    return tree.Operation(node.at, type, "exceptions.as_a", [value, type.name])


def _create(
    operands: Operands,
    select: nodes.Select,
    type: ExceptionClass,
    given: list[nodes.Expression],
    use: Use,
) -> Expression:
    key = select.member.name.lower()
    formatter = [None, *operands.context.scopes.all_of("format")][-1]  # not the program's own
    if key == "create" and len(given) == 1:
        message = operands.value(given[0], LONG_STRING, "the message")
    elif key == "createfmt" and formatter:
        message = use(select.member, formatter, given)
    else:
        operands.skim(given)
        operands.context.error(select, "an exception is made by Create(message) or CreateFmt")
        return faulty(select)
    return tree.Operation(select.at, type, "exceptions.create", [type.ancestry, message])


def type_in_unit(context: Context, node: nodes.QualifiedType) -> types.Type:
    unit, key = context.look_up(node.unit, "type"), node.name.name.lower()
    symbol = unit.symbols.get(key) if isinstance(unit, UnitName) else None
    if isinstance(symbol, NamedType):
        context.note_use(node.name, symbol)
        return symbol.type
    if unit:
        context.error(node, f"'{node.unit.name}' is no unit with a type '{node.name.name}'")
    return types.UNKNOWN
