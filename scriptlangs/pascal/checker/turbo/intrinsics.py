"""The built-ins that work on values of many types."""

from scriptlangs.pascal.checker import folding
from scriptlangs.pascal.checker.context import faulty
from scriptlangs.pascal.checker.input_output import InputOutput
from scriptlangs.pascal.checker.operands import Operands
from scriptlangs.pascal.checker.values import convert, describe, is_assignable
from scriptlangs.pascal.model import tree, types
from scriptlangs.pascal.model.builtins import Signature
from scriptlangs.pascal.model.symbols import NamedType
from scriptlangs.pascal.model.tree import Constant, Expression, Operation, TypeOf, integer_in
from scriptlangs.pascal.model.turbo import (
    BYTE,
    CARDINAL,
    EXTENDED,
    INT64,
    LONGINT,
    QWORD,
    UNTYPED,
)
from scriptlangs.pascal.model.types import BOOLEAN, CHAR, UNKNOWN, DynamicArray, Ordinal
from scriptlangs.pascal.syntax import nodes

# The least and the most arguments of each.
ARITIES = {
    **dict.fromkeys(("length", "low", "high", "default", "ord", "chr", "succ", "pred"), (1, 1)),
    **dict.fromkeys(("abs", "sqr", "odd", "assigned"), (1, 1)),
    **dict.fromkeys(("inc", "dec", "freemem"), (1, 2)),
    **dict.fromkeys(("include", "exclude", "getmem"), (2, 2)),
    "setlength": (2, 32),
    "concat": (1, 255),
    "writestr": (2, 255),
    "break": (0, 0),
    "continue": (0, 0),
}


class Intrinsic:
    """One call."""

    def __init__(self, operands: Operands, node: nodes.Expression, name: str) -> None:
        self._operands = operands
        self._context = operands.context
        self._variables = operands.variables
        self._node = node
        self._at = node.at
        self._name = name

    def check(self, signature: Signature, given: list[nodes.Expression]) -> Expression:
        name = self._name
        if name in ("break", "continue"):
            if not self._context.loop_depth:
                return self._context.error(self._node, f"'{name}' can only stand inside a loop")
            return self._statement(tree.Leave(self._at, name == "break"))
        if name == "concat":
            return self._joined(given)
        if name == "writestr":
            arguments = InputOutput(self._operands).into_string(given[0], given[1:])
            return tree.BuiltinCall(self._at, UNKNOWN, signature, arguments)
        first = self._type_or_value(given[0])
        if first.type is UNKNOWN:
            self._operands.skim(given[1:])
            return faulty(self._node)
        match name:
            case "length" | "low" | "high":
                result = self._bound(first)
            case "default":
                result = Operation(self._at, first.type, "fresh", [])
            case "assigned":
                is_possible = first.type.is_reference or isinstance(first.type, DynamicArray)
                result = Operation(self._at, BOOLEAN, "assigned", [first]) if is_possible else None
            case "inc" | "dec":
                result = self._step(signature, first, given[1:])
            case "include" | "exclude":
                result = self._change_set(first, given[1])
            case "setlength" | "getmem" | "freemem":
                result = self._resize(
                    first, [self._operands.value(it, INT64, "a size") for it in given[1:]]
                )
            case _:
                result = self._on_scalar(signature, first)
        return result or self._context.error(first, f"'{name}' cannot take {describe(first)}")

    def _joined(self, given: list[nodes.Expression]) -> Expression:
        whole = given[0]
        for each in given[1:]:
            whole = nodes.Binary(self._at, "+", whole, each)
            whole.span = self._node.span
        value = self._operands.check(whole)
        if isinstance(value.type, DynamicArray):
            return value
        return self._variables.coerce(value, types.ANY_STRING, "what 'concat' joins")

    def _type_or_value(self, node: nodes.Expression) -> Expression:
        if self._name in ("length", "low", "high", "default") and isinstance(node, nodes.Name):
            symbol = self._context.scopes.find(self._context.dialect.fold(node.name))
            if isinstance(symbol, NamedType):
                self._context.note_use(node, symbol)
                return TypeOf(node.at, symbol.type)
        return self._operands.check(node)

    def _statement(self, statement: tree.Statement) -> Expression:
        return tree.Effect(self._at, UNKNOWN, statement)

    def _assign(self, target: Expression, value: Expression) -> Expression:
        target = self._variables.changeable(target, f"the first argument of '{self._name}'")
        return self._statement(tree.Assignment(self._at, target, value))

    def _bound(self, value: Expression) -> Expression | None:
        at, name, type = self._at, self._name, value.type
        if isinstance(type, DynamicArray) or (
            types.is_text(type)
            and (name == "length" or type.holds_handle or type is types.ANY_STRING)
            and not isinstance(type, types.Array)
        ):
            first = int(not isinstance(type, DynamicArray))
            if name == "low":
                return Constant(at, INT64, first)
            if isinstance(value, TypeOf):
                return None
            items = value if not first else self._variables.coerce(value, types.ANY_STRING, "it")
            is_short = isinstance(type, types.String) and type.capacity <= BYTE.high
            length = Operation(at, BYTE if is_short else LONGINT, "length", [items])
            one = folding.literal(at, 1)
            return length if name == "length" or first else tree.Binary(at, INT64, "-", length, one)
        if isinstance(type, types.String):
            return folding.literal(at, type.capacity if name == "high" else 0)
        if name == "length":
            return Constant(at, INT64, type.length) if isinstance(type, types.Array) else None
        index = (
            type.index
            if isinstance(type, types.Array)
            else type.base
            if isinstance(type, types.Set)
            else type
        )
        if not isinstance(index, Ordinal):
            return None
        bound = index.low if name == "low" else index.high
        return (
            folding.literal(at, bound)
            if types.is_integer(index)
            else Constant(at, index.host, bound)
        )

    def _on_scalar(self, signature: Signature, value: Expression) -> Expression | None:
        at, name, type, known = self._at, self._name, value.type, integer_in(value)
        if isinstance(type, types.Real) and name in ("abs", "sqr"):
            if isinstance(value, Constant) and isinstance(value.value, float):
                number = value.value
                return Constant(at, EXTENDED, abs(number) if name == "abs" else number * number)
            if name == "sqr":
                return tree.BuiltinCall(at, type, signature, [value])
            return Operation(at, type, name, [value])
        if not isinstance(type, Ordinal) or (
            name in ("chr", "abs", "sqr", "odd") and not types.is_integer(type)
        ):
            return None
        if name in ("ord", "chr"):
            is_byte = types.is_char(type) or types.is_boolean(type)
            whole = type if types.is_integer(type) else BYTE if is_byte else LONGINT
            return folding.folded(
                convert(value, CHAR) if name == "chr" else tree.Cast(at, whole, value)
            )
        result: Ordinal = folding.sized(value) if types.is_integer(type) else type.host
        if name in ("abs", "sqr") and result.size < 8:
            result = LONGINT if result is not CARDINAL else QWORD if name == "sqr" else INT64
        elif name == "odd":
            result = BOOLEAN
        if known is None:
            return tree.BuiltinCall(at, result, signature, [value])
        moved = {"abs": abs(known), "sqr": known * known, "succ": known + 1, "pred": known - 1}
        number = INT64.wrapped(moved.get(name, known & 1))
        return (
            folding.literal(at, number)
            if types.is_integer(result) and (name != "abs" or number > result.high)
            else Constant(at, result, number)
        )

    def _step(
        self, signature: Signature, target: Expression, given: list[nodes.Expression]
    ) -> Expression | None:
        at = self._at
        steps = [self._operands.value(it, INT64, "the number of steps") for it in given]
        if isinstance(target.type, types.Pointer):
            self._context.uses.add("addresses")
            step = steps[0] if steps else folding.literal(at, 1)
            step = step if self._name == "inc" else tree.Unary(at, INT64, "-", step)
            return self._assign(
                target, Operation(at, target.type, "turbo.pointers.moved", [target, step])
            )
        if not isinstance(target.type, Ordinal):
            return None
        target = self._variables.changeable(target, f"the first argument of '{self._name}'")
        return tree.BuiltinCall(at, UNKNOWN, signature, [target, *steps])

    def _change_set(self, target: Expression, node: nodes.Expression) -> Expression | None:
        if not isinstance(target.type, types.Set) or target.type.base is None:
            return None
        member = self._operands.value(node, target.type.base, "the member")
        members = tree.SetConstructor(self._at, target.type, [[member]])
        symbol = "+" if self._name == "include" else "-"
        return self._assign(target, tree.Binary(self._at, target.type, symbol, target, members))

    def _resize(self, target: Expression, sizes: list[Expression]) -> Expression | None:
        at, type = self._at, target.type
        if self._name != "setlength":
            if not isinstance(type, types.Pointer):
                return None
            if self._name == "freemem":
                return Operation(at, UNKNOWN, "turbo.pointers.free", [target])
            if type.target is UNTYPED:
                return self._context.error(target, "'getmem' needs a pointer to a type")
            return self._assign(
                target,
                Operation(at, type, "turbo.pointers.allocate", [TypeOf(at, type.target), *sizes]),
            )
        if isinstance(type, types.String) and len(sizes) == 1:
            return self._assign(
                target,
                Operation(at, type, "turbo.characters.resized", [target, *sizes, TypeOf(at, type)]),
            )
        level = type
        for _ in sizes:
            if not isinstance(level, DynamicArray) or level.is_open:
                return None
            level = level.element
        return Operation(at, UNKNOWN, "turbo.arrays.resize", [self._cell(target), *sizes])

    def _cell(self, target: Expression) -> Expression:
        target = self._variables.changeable(target, f"the array of '{self._name}'")
        self._variables.alias(target)
        return tree.CellOf(self._at, target.type, target)

    def on_array(self, given: list[nodes.Expression]) -> Expression | None:
        """`copy`, `delete` or `insert`, if its subject is a dynamic array and not a string."""
        at, name, operands = self._at, self._name, self._operands
        place = name == "insert"
        subject = operands.preview(given[place], "value") if len(given) > place else None
        if not (subject and isinstance(type := subject.type, DynamicArray)):
            return None
        if len(given) > 3 or (name != "copy" and len(given) < 3):
            return self._context.error(self._node, f"'{name}' takes 3 arguments, not {len(given)}")
        array = operands.check(given[place])
        numbers = [
            operands.value(each, INT64, "an index or a count") for each in given[place + 1 :]
        ]
        if name == "copy":
            result = DynamicArray(type.element)
            return Operation(
                at, result, "turbo.arrays.copied", [array, TypeOf(at, type.element), *numbers]
            )
        if name == "delete":
            return Operation(at, UNKNOWN, "turbo.arrays.delete", [self._cell(array), *numbers])
        new = operands.preview(given[0], "value")
        if new and is_assignable(new.type, type.element):
            items: Expression = Operation(
                at, type, "array", [operands.value(given[0], type.element, "it")]
            )
        else:
            items = operands.value(given[0], type, "what is inserted")
        return Operation(at, UNKNOWN, "turbo.arrays.insert", [items, self._cell(array), *numbers])
