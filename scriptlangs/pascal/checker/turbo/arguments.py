"""Calls with overloads, default values, open arrays and the library's kinds of parameter."""

from scriptlangs.pascal.checker import folding
from scriptlangs.pascal.checker.context import faulty
from scriptlangs.pascal.checker.operands import Operands
from scriptlangs.pascal.checker.values import convert, describe, is_assignable
from scriptlangs.pascal.model import tree, types
from scriptlangs.pascal.model.symbols import Procedural, Routine, Variable
from scriptlangs.pascal.model.tree import Expression
from scriptlangs.pascal.model.turbo import EXTENDED, INT64, LONG_STRING, LONGINT, UNTYPED
from scriptlangs.pascal.model.types import UNKNOWN, DynamicArray, Ordinal, Real, String, Type
from scriptlangs.pascal.syntax import nodes

_NO_FIT = 1_000_000


def choose(
    operands: Operands,
    node: nodes.Expression,
    routines: list[Routine],
    given: list[nodes.Expression],
) -> Routine | None:
    """The overload that the arguments fit best. They stay checked for the call itself."""
    fitting = [each for each in routines if required(each) <= len(given) <= len(each.parameters)]
    if len(fitting) < 2:
        return fitting[0] if fitting else routines[0]
    wanted = [_wanted(fitting[0].parameters[index]) for index in range(len(given))]
    checked = [operands.preview(*pair) for pair in zip(given, wanted, strict=True)]
    if any(each and each.type is UNKNOWN for each in checked):
        return None
    lists = [
        [] if value else _items(operands, each) for each, value in zip(given, checked, strict=True)
    ]
    costs = [
        sum(
            _cost(routine, parameter, value) if value else _cost_of_items(parameter.type, items)
            for parameter, value, items in zip(routine.parameters, checked, lists, strict=False)
        )
        for routine in fitting
    ]
    if min(costs) >= _NO_FIT:
        found = ", ".join(describe(each) if each else "[...]" for each in checked)
        operands.context.error(node, f"no '{routines[0].name}' takes ({found})")
        return None
    return fitting[costs.index(min(costs))]


def required(routine: Routine) -> int:
    return sum(not (isinstance(each, Variable) and each.default) for each in routine.parameters)


def _wanted(parameter: Variable | Routine) -> Type | str:
    return parameter.type if isinstance(parameter.type, Procedural) else "value"


def _items(operands: Operands, node: nodes.Expression) -> list[Expression]:
    """What tells the type of the elements of a list in brackets, or of a part of an array."""
    if isinstance(node, nodes.SetConstructor):
        return [it for each in node.members if (it := operands.preview(each.low, "value"))]
    base = operands.preview(node.base, "array") if isinstance(node, nodes.Slice) else None
    type = base and base.type
    return (
        [Expression(node.at, type.element)] if isinstance(type, types.Array | DynamicArray) else []
    )


def _cost_of_items(target: Type, items: list[Expression]) -> int:
    if not isinstance(target, types.Set | DynamicArray):
        return _NO_FIT
    element = target.element if isinstance(target, DynamicArray) else target.base or UNKNOWN
    costs = [_conversion_cost(each, element) for each in items]
    return 90 if element is UNTYPED else 1 + max(costs, default=0)


def _cost(routine: Routine, parameter: Variable | Routine, value: Expression) -> int:
    source, target = value.type, parameter.type
    if isinstance(parameter, Routine) or target is UNTYPED:
        return 50
    if parameter.by_reference and not types.same(source, target):
        return 5 if routine.code and is_alike(source, target) else _NO_FIT
    if isinstance(target, DynamicArray) and target.is_open:
        return 2 if _has_elements(source, target) else 70 + _conversion_cost(value, target.element)
    return _conversion_cost(value, target)


def _conversion_cost(value: Expression, target: Type) -> int:
    source, known = value.type, tree.integer_in(value)
    if not is_assignable(source, target):
        return _NO_FIT
    if types.is_integer(source) and isinstance(target, Ordinal):
        # A length is known to fit 32 bits, though to fpc it has 64.
        is_length = isinstance(value, tree.Operation) and value.name == "length"
        own = INT64 if is_length and source is LONGINT else folding.sized(value)
        if target.low <= own.low and own.high <= target.high:
            return 0 if own is target else target.size + (bool(target.low) != bool(own.low))
        return 15 if known is not None and target.low <= known <= target.high else 30 - target.size
    if isinstance(target, Real):
        if not isinstance(source, Real):
            return 25 * target.size  # as in fpc, `max(x, 0)` is a single even if `x` is a double
        return target.size - source.size if target.size >= source.size else 30 - target.size
    if isinstance(target, String) and not types.same(source, target):
        is_short = isinstance(source, String) and source.capacity <= 255
        return 3 * types.is_char(source) + 1 + ((target is LONG_STRING) == is_short)
    return 0 if types.same(source, target) else 3


def is_alike(source: Type, target: Type) -> bool:
    """Whether a routine of the library takes a variable of one type for the other."""
    if isinstance(target, types.File):
        return isinstance(source, types.File) and (target.component is None or source is target)
    if types.is_integer(target):
        return types.is_integer(source)
    return isinstance(target, Real | String) and isinstance(source, type(target))


def _has_elements(source: Type, target: DynamicArray) -> bool:
    if isinstance(source, types.Array | DynamicArray):
        return types.same(source.element, target.element)
    return target.element is types.CHAR and types.is_text(source)


def special_argument(
    operands: Operands, routine: Routine, parameter: Variable, node: nodes.Expression
) -> Expression | None:
    """The argument, if its parameter is of a kind that only this dialect has."""
    type, variables, error = parameter.type, operands.variables, operands.context.error
    what = f"the argument for '{parameter.name}'"
    if isinstance(type, DynamicArray) and type.is_open:
        return _open_array(operands, parameter, type, node)
    if type is not UNTYPED and not (routine.code and parameter.by_reference):
        return None
    value = operands.check(node, "variable")
    if value.type is UNKNOWN or value.type is UNTYPED:
        return value
    if not parameter.is_constant:
        value = variables.changeable(value, what)
    if type is not UNTYPED and not (types.same(value.type, type) or is_alike(value.type, type)):
        return error(node, f"{what} must be a variable of type {type}, not {value.type}")
    if type is not UNTYPED and not types.is_simple(value.type):
        return value
    variables.alias(value)
    return (tree.BytesOf if type is UNTYPED else tree.CellOf)(node.at, value.type, value)


def _open_array(
    operands: Operands, parameter: Variable, type: DynamicArray, node: nodes.Expression
) -> Expression:
    value = _slice(operands, node) if isinstance(node, nodes.Slice) else operands.check(node, type)
    if value.type in (type, UNKNOWN) and isinstance(node, nodes.SetConstructor):
        return value
    if value.type is UNKNOWN:
        return value
    if not _has_elements(value.type, type):
        is_variable = not (parameter.is_copied or parameter.is_constant) and tree.is_variable(value)
        if is_variable and types.same(value.type, type.element):
            operands.variables.alias(value)
            cell = tree.CellOf(node.at, value.type, value)
            return tree.Operation(node.at, type, "turbo.arrays.around", [cell])
        if value.type is types.NIL or is_assignable(value.type, type.element):
            items = (
                []
                if value.type is types.NIL
                else [operands.variables.coerce(value, type.element, "it")]
            )
            return tree.Operation(node.at, type, "array", items)
        message = f"the argument for '{parameter.name}' must be {type}, not {describe(value)}"
        return operands.context.error(node, message)
    is_text = not isinstance(value.type, types.Array | DynamicArray) or isinstance(
        value, tree.Constant
    )
    if not (is_text or parameter.is_copied):
        return tree.Operation(node.at, type, "same", [value])
    items = [
        convert(value, types.ANY_STRING) if is_text else value,
        tree.TypeOf(node.at, type.element),
    ]
    return tree.Operation(node.at, type, "turbo.arrays.copied", items)


def _slice(operands: Operands, node: nodes.Slice) -> Expression:
    base = operands.check(node.base, "array")
    type = base.type
    if not isinstance(type, types.Array | DynamicArray):
        operands.skim([node.low, node.high])
        message = f"only an array has a range of elements, not {type}"
        return base if type is UNKNOWN else operands.context.error(node, message)
    index, origin = (
        (type.index.host, type.index.low) if isinstance(type, types.Array) else (INT64, 0)
    )
    ends = [operands.value(each, index, "the index") for each in (node.low, node.high)]
    result = DynamicArray(type.element, is_open=True)
    return tree.Operation(node.at, result, "turbo.arrays.part", [base, *ends, origin])


def array_literal(
    operands: Operands, node: nodes.SetConstructor | nodes.Tuple, type: DynamicArray
) -> Expression:
    if isinstance(node, nodes.Tuple):
        written = node.items
    elif any(each.high for each in node.members):
        return operands.context.error(node, "a range can stand in a set, but not in an array")
    else:
        written = [each.low for each in node.members]
    if type.element is UNTYPED:
        items = [_tagged(operands, operands.check(each)) for each in written]
    else:
        values = [operands.value(each, type.element, "an element") for each in written]
        items = [
            tree.Operation(it.at, it.type, "copy", [it]) if it.type.is_aggregate else it
            for it in values
        ]
    return tree.Operation(node.at, type, "array", items)


def _tagged(operands: Operands, value: Expression) -> Expression:
    """An item of an `array of const`: its kind, and its value."""
    type = value.type
    if types.is_text(type) and not types.is_char(type):
        kind, value = "string", convert(value, types.ANY_STRING)
    elif isinstance(type, Ordinal):
        kind = "char" if types.is_char(type) else "boolean" if types.is_boolean(type) else "integer"
        if types.is_integer(type) and folding.sized(value).size == 8:
            kind = "int64"
    elif isinstance(type, Real):
        kind = "extended" if type is EXTENDED else "real"
    elif type.is_reference or type is types.NIL:
        kind = "pointer"
    elif type is UNKNOWN:
        return faulty(value)
    else:
        return operands.context.error(value, f"{type} cannot stand in an array of const")
    return tree.Operation(value.at, UNTYPED, "pair", [kind, value])


def library_call(
    node: nodes.Expression, routine: Routine, arguments: list[Expression]
) -> Expression:
    value = folding.call(routine.name, arguments) if routine.unit == "system" else None
    if value is not None:
        return tree.Constant(node.at, EXTENDED if isinstance(value, float) else routine.type, value)
    return tree.Operation(node.at, routine.type, f"turbo.{routine.code}", [*arguments])
