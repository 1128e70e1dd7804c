"""Operators and set constructors. Operations on constants are done here."""

import operator
from math import isfinite
from typing import Any

from scriptlangs.core.integers import divide
from scriptlangs.pascal import nodes, types
from scriptlangs.pascal.checker.expressions import (
    Expressions,
    constant,
    convert,
    describe,
    literal,
    typed,
)
from scriptlangs.pascal.nodes import Expression
from scriptlangs.pascal.types import BOOLEAN, INTEGER, UNKNOWN, VARIANT, Ordinal, Type

RELATIONS = ("=", "<>", "<", "<=", ">", ">=")
_ARITHMETIC = ("+", "-", "*", "/")
_LOGIC = ("and", "or", "xor", "and_then", "or_else")
_ON_INTEGERS = ("div", "mod", "shl", "shr", "and", "or", "xor")
_FOLDERS: dict[str, Any] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv,
    "div": divide, "mod": operator.mod, "and": operator.and_, "or": operator.or_,
    "xor": operator.xor,
}  # fmt: skip


def _integer_result(left: Expression, right: Expression) -> Ordinal:
    """Signed unless a word takes part, and unsigned if nothing negative can."""
    lows, highs = [], []
    for operand in (left, right):
        assert isinstance(operand.type, Ordinal)
        lows.append(operand.value if isinstance(operand, nodes.Constant) else operand.type.low)
        highs.append(operand.type.high)
    if max(highs) <= INTEGER.high:
        return INTEGER
    return types.WORD if min(lows) >= 0 else types.MIXED


def _fits(value: int, type: Ordinal) -> bool:
    return max(type.low, -INTEGER.high) <= value <= type.high


def _is_address(type: Type) -> bool:
    return type in (types.ADDRESS, types.ANY_POINTER)


class Operators(Expressions):
    def operation(self, node: nodes.Unary | nodes.Binary | nodes.SetConstructor) -> Expression:
        if isinstance(node, nodes.SetConstructor):
            return self._set(node)
        if isinstance(node, nodes.Unary):
            return self._unary(node)
        left = node.left = self.expression(node.left)
        right = node.right = self.expression(node.right)
        if UNKNOWN in (left.type, right.type):
            return Expression(node.at)
        if VARIANT in (left.type, right.type):
            result = self._with_variant(node)
        elif node.operator == "in":
            result = self._membership(node)
        elif node.operator in RELATIONS:
            result = self._relation(node)
        else:
            result = self._combination(node)
        if result is not None:
            return self._fold(typed(node, result))
        message = f"'{node.operator}' cannot take {describe(left)} and {describe(right)}"
        return self.error(node.at, message, self._advise_on_operands(node))

    def _advise_on_operands(self, node: nodes.Binary) -> str | None:
        left, right = node.left.type, node.right.type
        if node.operator in _LOGIC:
            return "put each comparison in parentheses, as in (a < b) and (c < d)"
        if node.operator in ("div", "mod") and types.is_number(left) and types.is_number(right):
            return "it takes integers; '/' divides reals"
        if self.iso and types.is_text(left) and types.is_text(right):
            return "standard Pascal only compares strings, and only those of one length"
        return None

    def _unary(self, node: nodes.Unary) -> Expression:
        operand = node.operand = self.expression(node.operand)
        if operand.type is VARIANT:
            if node.operator != "not":
                zero = literal(node.at, 0)
                return self.operation(nodes.Binary(node.at, node.operator, zero, operand))
            operand = node.operand = convert(operand, BOOLEAN)
        type = operand.type
        if type is UNKNOWN:
            return operand
        if node.operator == "not":
            if types.is_boolean(type):
                return typed(node, BOOLEAN)
            if types.is_integer(type) and not self.iso:
                return typed(node, type if type.high > INTEGER.high else INTEGER)
            hint = "put a comparison in parentheses, as in not (a < b)"
            return self.error(node.at, f"'not' takes a boolean, not {describe(operand)}", hint)
        if not types.is_number(type):
            return self.error(node.at, f"a sign needs a number, not {describe(operand)}")
        if isinstance(operand, nodes.Constant):
            value = -operand.value if node.operator == "-" else operand.value
            if isinstance(value, int) and value < INTEGER.low:
                return self.error(node.at, f"this number is too small; the least is {INTEGER.low}")
            return literal(node.at, value)
        if types.is_integer(type):
            return typed(node, types.MIXED if type.high > INTEGER.high else INTEGER)
        return typed(node, types.REAL)

    def _combination(self, node: nodes.Binary) -> Type | None:
        symbol, left, right = node.operator, node.left.type, node.right.type
        if types.is_integer(left) and types.is_integer(right) and symbol != "/":
            if symbol in ("and_then", "or_else") or (self.iso and symbol in _LOGIC):
                return None
            return _integer_result(node.left, node.left if symbol in ("shl", "shr") else node.right)
        if types.is_number(left) and types.is_number(right):
            return types.REAL if symbol in _ARITHMETIC else None
        if types.is_boolean(left) and types.is_boolean(right):
            return BOOLEAN if symbol in _LOGIC else None
        if isinstance(left, types.Set) and isinstance(right, types.Set):
            if symbol not in ("+", "-", "*") or not types.compatible(left, right):
                return None
            base = left.base or right.base
            packed = right.packed if left.packed is None else left.packed
            return types.Set(base and base.host, packed)
        if symbol == "+" and types.is_text(left) and types.is_text(right) and not self.iso:
            return self._convert_both(node, types.ANY_STRING)
        if symbol in ("+", "-") and left is types.ADDRESS and types.is_integer(right):
            return left
        return None

    def _convert_both(self, node: nodes.Binary, type: Type) -> Type:
        node.left, node.right = convert(node.left, type), convert(node.right, type)
        return type

    def _relation(self, node: nodes.Binary) -> Type | None:
        left, right = node.left.type, node.right.type
        is_equality = node.operator in ("=", "<>")
        if isinstance(left, Ordinal) and isinstance(right, Ordinal):
            allowed = left.host is right.host
        elif types.is_number(left):
            allowed = types.is_number(right)
        elif types.is_text(left) and types.is_text(right):
            allowed = not self.iso or types.compatible(left, right)
            if allowed:
                self._convert_both(node, types.ANY_STRING)
        elif isinstance(left, types.Set):
            allowed = node.operator not in ("<", ">") and types.compatible(left, right)
        elif _is_address(left) or _is_address(right):
            allowed = all(self.try_coerce(each, types.ADDRESS) for each in (node.left, node.right))
            self._convert_both(node, types.ADDRESS)
        else:
            is_reference = left.is_reference or left is types.NIL
            allowed = is_reference and is_equality and types.compatible(left, right)
        return BOOLEAN if allowed else None

    def _membership(self, node: nodes.Binary) -> Type | None:
        left, right = node.left.type, node.right.type
        if isinstance(left, Ordinal) and isinstance(right, types.Set):
            return BOOLEAN if not right.base or right.base.host is left.host else None
        return None

    def _with_variant(self, node: nodes.Binary) -> Type | None:
        """A database field takes the type that its use calls for."""
        symbol = node.operator
        other = node.right.type if node.left.type is VARIANT else node.left.type
        if symbol == "in":
            if not isinstance(other, types.Set):
                return None
            converted = self.try_coerce(node.left, other.base.host if other.base else INTEGER)
            node.left = converted or node.left
            return BOOLEAN if converted else None
        if symbol in _LOGIC or symbol in _ON_INTEGERS:
            is_logic = symbol in _LOGIC and not types.is_integer(other)
            node.left, node.right = (
                convert(each, BOOLEAN if is_logic else INTEGER) if each.type is VARIANT else each
                for each in (node.left, node.right)
            )
            return self._combination(node)
        if types.is_text(other):
            if symbol != "+" and symbol not in RELATIONS:
                return None
            self._convert_both(node, types.ANY_STRING)
            return BOOLEAN if symbol in RELATIONS else types.ANY_STRING
        if other is VARIANT or types.is_number(other) or types.is_boolean(other):
            self._convert_both(node, VARIANT)
            return BOOLEAN if symbol in RELATIONS else VARIANT
        return None

    def _fold(self, node: nodes.Binary) -> Expression:
        left, right, symbol = node.left, node.right, node.operator
        if node.type is types.ANY_STRING:
            pieces = [_text_of(left), _text_of(right)]
            if pieces[0] is None or pieces[1] is None:
                return node
            text = pieces[0] + pieces[1]
            return literal(node.at, text) if len(text) > 1 else constant(node.at, text, node.type)
        if not (isinstance(right, nodes.Constant) and types.is_number(node.type)):
            return node
        if symbol in ("/", "div", "mod") and right.value == 0:
            self.foresee(node.at, "division by zero")
        elif symbol == "mod" and right.value < 0:
            self.foresee(node.at, f"the right side of mod must be positive, not {right.value}")
        elif isinstance(left, nodes.Constant) and symbol in _FOLDERS:
            value = _FOLDERS[symbol](left.value, right.value)
            type = node.type
            if _fits(value, type) if isinstance(type, Ordinal) else isfinite(value):
                return literal(node.at, value)
        return node

    def _set(self, node: nodes.SetConstructor) -> Expression:
        host: Ordinal | None = None
        failed = False
        for member in node.members:
            member.low = self.expression(member.low)
            member.high = member.high and self.expression(member.high)
            for each in filter(None, (member.low, member.high)):
                if isinstance(each.type, Ordinal) and host in (None, each.type.host):
                    host = each.type.host
                    continue
                failed = True
                if each.type is not UNKNOWN:
                    wanted = f"{host}, as the first is" if host else "of an ordinal type"
                    self.error(each.at, f"a member of a set must be {wanted}, not {describe(each)}")
        return Expression(node.at) if failed else typed(node, types.Set(host, None))


def _text_of(node: Expression) -> bytes | None:
    node = node.operand if isinstance(node, nodes.Convert) else node
    if not isinstance(node, nodes.Constant):
        return None
    return node.value if isinstance(node.value, bytes) else bytes([node.value])
