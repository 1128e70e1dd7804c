"""Operators and set constructors, on checked operands. Operations on constants are done here."""

import operator
from collections.abc import Callable
from math import isfinite

from scriptlangs.core.integers import divide
from scriptlangs.pascal.checker.context import Context, faulty
from scriptlangs.pascal.checker.values import ADDRESSES, convert, describe, is_assignable, literal
from scriptlangs.pascal.model import tree, types
from scriptlangs.pascal.model.tree import Expression, integer_in
from scriptlangs.pascal.model.types import BOOLEAN, INTEGER, UNKNOWN, VARIANT, Ordinal, Type
from scriptlangs.pascal.syntax import nodes

_RELATIONS = ("=", "<>", "<", "<=", ">", ">=")
_ARITHMETIC = ("+", "-", "*", "/")
_LOGIC = ("and", "or", "xor", "and_then", "or_else")
_ON_INTEGERS = ("div", "mod", "shl", "shr", "and", "or", "xor")
_FOLDERS: dict[str, Callable[..., float]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv,
    "div": divide, "mod": operator.mod, "and": operator.and_, "or": operator.or_,
    "xor": operator.xor,
}  # fmt: skip


class Operators:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._iso = context.iso

    def binary(
        self, node: nodes.Binary | nodes.Unary, left: Expression, right: Expression
    ) -> Expression:
        if left.type is UNKNOWN or right.type is UNKNOWN:
            return faulty(node)
        symbol = node.operator
        operation = tree.Binary(node.at, UNKNOWN, symbol, left, right)
        operation.span = node.span
        if left.type is VARIANT or right.type is VARIANT:
            type = self._with_field(operation)
        elif symbol == "in":
            type = _membership(left.type, right.type)
        elif symbol in _RELATIONS:
            type = self._relation(operation)
        elif self._context.turbo and (special := self._only_in_turbo(operation)):
            return special
        else:
            type = self._combination(operation)
        if type is None:
            from scriptlangs.pascal.checker.advice import on_operands

            message = f"'{symbol}' cannot take {describe(left)} and {describe(right)}"
            return self._context.error(node, message, on_operands(symbol, left, right, self._iso))
        operation.type = type
        if not self._context.turbo:
            return self._fold(operation)
        from scriptlangs.pascal.checker import folding

        are_whole = types.is_integer(left.type) and types.is_integer(right.type)
        if are_whole and symbol in (*_RELATIONS, "div", "mod"):
            folding.fit_operands(operation)
        if type is not types.ANY_STRING:
            return folding.folded(operation)
        joined = self._fold(operation)
        is_short = joined is operation and not self._context.dialect.long_strings
        return folding.shortened(operation, left, right) if is_short else joined

    def _only_in_turbo(self, node: tree.Binary) -> Expression | None:
        at, symbol, left, right = node.at, node.operator, node.left, node.right
        if symbol == "**" and types.is_number(left.type) and types.is_number(right.type):
            from scriptlangs.pascal.model.turbo import EXTENDED, INT64

            type = (
                INT64 if types.is_integer(left.type) and types.is_integer(right.type) else EXTENDED
            )
            return tree.Operation(
                at, type, "turbo.operators.power", [convert(left, type), convert(right, type)]
            )
        if isinstance(left.type, types.Pointer) and types.is_integer(right.type) and symbol in "+-":
            self._context.uses.add("addresses")
            steps = right if symbol == "+" else tree.Unary(at, types.ANY_INTEGER, "-", right)
            return tree.Operation(at, left.type, "turbo.pointers.moved", [left, steps])
        if (
            isinstance(left.type, types.DynamicArray)
            and symbol == "+"
            and types.same(left.type, right.type)
        ):
            joined = tree.Operation(at, left.type, "turbo.arrays.joined", [left, right])
            return tree.Operation(
                at, left.type, "turbo.arrays.copied", [joined, tree.TypeOf(at, left.type.element)]
            )
        return None

    def unary(self, node: nodes.Unary, operand: Expression) -> Expression:
        symbol, error = node.operator, self._context.error
        if operand.type is VARIANT:
            if symbol != "not":
                return self.binary(node, literal(node.at, 0), operand)
            operand = convert(operand, BOOLEAN)
        type = operand.type
        if type is UNKNOWN:
            return operand
        if self._context.turbo and (
            types.is_integer(type)
            or (types.is_boolean if symbol == "not" else types.is_number)(type)
        ):
            from scriptlangs.pascal.checker.folding import unary

            return unary(node.at, symbol, operand)
        if symbol == "not":
            if types.is_integer(type) and not self._iso:
                type = type if type.high > INTEGER.high else INTEGER
            elif types.is_boolean(type):
                type = BOOLEAN
            else:
                hint = "put a comparison in parentheses, as in not (a < b)"
                return error(node, f"'not' takes a boolean, not {describe(operand)}", hint)
        elif not types.is_number(type):
            return error(node, f"a sign needs a number, not {describe(operand)}")
        elif (number := _number_in(operand)) is not None:
            value = -number if symbol == "-" else number
            if isinstance(value, int) and value < INTEGER.low:
                return error(node, f"this number is too small; the least is {INTEGER.low}")
            return literal(node.at, value)
        elif types.is_integer(type):
            type = types.MIXED if type.high > INTEGER.high else INTEGER
        else:
            type = types.REAL
        return tree.Unary(node.at, type, symbol, operand)

    def _combination(self, node: tree.Binary) -> Type | None:
        symbol, left, right = node.operator, node.left.type, node.right.type
        if self._context.turbo and types.is_number(left) and types.is_number(right):
            from scriptlangs.pascal.checker.folding import number_result

            are_whole = types.is_integer(left) and types.is_integer(right)
            return number_result(node) if symbol in _ARITHMETIC + _ON_INTEGERS * are_whole else None
        if types.is_integer(left) and types.is_integer(right) and symbol != "/":
            if symbol in ("and_then", "or_else") or (self._iso and symbol in _LOGIC):
                return None
            return _integer_result(node.left, node.left if symbol in ("shl", "shr") else node.right)
        if types.is_number(left) and types.is_number(right):
            return types.REAL if symbol in _ARITHMETIC else None
        if types.is_boolean(left) and types.is_boolean(right):
            return BOOLEAN if symbol in _LOGIC else None
        if isinstance(left, types.Set) and isinstance(right, types.Set):
            if symbol not in ("+", "-", "*", "><") or not types.compatible(left, right):
                return None
            base = left.base or right.base
            packed = right.packed if left.packed is None else left.packed
            return types.Set(base and base.host, packed)
        if symbol == "+" and types.is_text(left) and types.is_text(right) and not self._iso:
            return _convert_both(node, types.ANY_STRING)
        if symbol in ("+", "-") and left is types.ADDRESS and types.is_integer(right):
            return left
        return None

    def _relation(self, node: tree.Binary) -> Type | None:
        left, right = node.left.type, node.right.type
        if isinstance(left, Ordinal) and isinstance(right, Ordinal):
            allowed = left.host is right.host
        elif types.is_number(left):
            allowed = types.is_number(right)
        elif types.is_text(left) and types.is_text(right):
            allowed = not self._iso or types.compatible(left, right)
            _convert_both(node, types.ANY_STRING)
        elif isinstance(left, types.Set):
            allowed = node.operator not in ("<", ">") and types.compatible(left, right)
        elif left in ADDRESSES or right in ADDRESSES:
            allowed = is_assignable(left, types.ADDRESS) and is_assignable(right, types.ADDRESS)
            _convert_both(node, types.ADDRESS)
        else:
            is_reference = (
                left.is_reference or left is types.NIL or isinstance(left, types.DynamicArray)
            )
            allowed = (
                is_reference and node.operator in ("=", "<>") and types.compatible(left, right)
            )
        return BOOLEAN if allowed else None

    def _with_field(self, node: tree.Binary) -> Type | None:
        """A database field takes the type that its use calls for."""
        symbol = node.operator
        other = node.right.type if node.left.type is VARIANT else node.left.type
        if symbol == "in":
            if not isinstance(other, types.Set) or node.left.type is not VARIANT:
                return None
            node.left = convert(node.left, other.base.host if other.base else INTEGER)
            return BOOLEAN if is_assignable(VARIANT, node.left.type) else None
        if symbol in _LOGIC or symbol in _ON_INTEGERS:
            is_logic = symbol in _LOGIC and not types.is_integer(other)
            node.left, node.right = (
                convert(each, BOOLEAN if is_logic else INTEGER) if each.type is VARIANT else each
                for each in (node.left, node.right)
            )
            return self._combination(node)
        if types.is_text(other) and (symbol == "+" or symbol in _RELATIONS):
            common = _convert_both(node, types.ANY_STRING)
        elif other is VARIANT or types.is_number(other) or types.is_boolean(other):
            common = _convert_both(node, VARIANT)
        else:
            return None
        return BOOLEAN if symbol in _RELATIONS else common

    def _fold(self, node: tree.Binary) -> Expression:
        symbol, type = node.operator, node.type
        if type is types.ANY_STRING:
            first, second = _text_in(node.left), _text_in(node.right)
            if first is None or second is None:
                return node
            text = first + second
            return literal(node.at, text) if len(text) > 1 else tree.Constant(node.at, type, text)
        right = _number_in(node.right)
        if right is None or not types.is_number(type):
            return node
        if symbol in ("/", "div", "mod") and right == 0:
            self._context.foresee(node, "division by zero")
        elif symbol == "mod" and right < 0:
            self._context.foresee(node, f"the right side of mod must be positive, not {right}")
        elif (left := _number_in(node.left)) is not None and symbol in _FOLDERS:
            value = _FOLDERS[symbol](left, right)
            if not isinstance(type, Ordinal):
                return literal(node.at, value) if isfinite(value) else node
            if max(type.low, -INTEGER.high) <= value <= type.high:
                return literal(node.at, value)
        return node

    def set(self, node: nodes.SetConstructor, members: list[list[Expression]]) -> Expression:
        host: Ordinal | None = None
        failed = False
        for each in (end for member in members for end in member):
            if isinstance(each.type, Ordinal) and host in (None, each.type.host):
                host = each.type.host
                continue
            failed = True
            if each.type is not UNKNOWN:
                wanted = f"{host}, as the first is" if host else "of an ordinal type"
                self._context.error(
                    each, f"a member of a set must be {wanted}, not {describe(each)}"
                )
        return (
            faulty(node) if failed else tree.SetConstructor(node.at, types.Set(host, None), members)
        )


def _integer_result(left: Expression, right: Expression) -> Ordinal:
    """Signed unless a word takes part, and unsigned if nothing negative can."""
    assert isinstance(left.type, Ordinal)
    assert isinstance(right.type, Ordinal)
    if left.type.high <= INTEGER.high and right.type.high <= INTEGER.high:
        return INTEGER
    lows = [
        low if (value := integer_in(operand)) is None else value
        for operand, low in ((left, left.type.low), (right, right.type.low))
    ]
    return types.WORD if min(lows) >= 0 else types.MIXED


def _membership(member: Type, members: Type) -> Type | None:
    if isinstance(member, Ordinal) and isinstance(members, types.Set):
        return BOOLEAN if not members.base or members.base.host is member.host else None
    return None


def _convert_both(node: tree.Binary, type: Type) -> Type:
    node.left, node.right = convert(node.left, type), convert(node.right, type)
    return type


def _number_in(node: Expression) -> float | None:
    value = node.value if isinstance(node, tree.Constant) else None
    return value if isinstance(value, int | float) else None


def _text_in(node: Expression) -> bytes | None:
    node = node.operand if isinstance(node, tree.Convert) else node
    value = node.value if isinstance(node, tree.Constant) else None
    return bytes([value]) if isinstance(value, int) else value if isinstance(value, bytes) else None
