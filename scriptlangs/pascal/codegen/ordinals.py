"""Ordinal expressions. Each carries its interval, so that needless checks are left out."""

import ast
from collections.abc import Callable

from scriptlangs.core.integers import divide, wrap32
from scriptlangs.pascal import nodes, types
from scriptlangs.pascal.codegen.base import Bounded
from scriptlangs.pascal.codegen.variables import Variables
from scriptlangs.pascal.nodes import Expression
from scriptlangs.pascal.runtime import checks
from scriptlangs.pascal.types import INTEGER, MIXED, WORD, Ordinal

# CPython compares integers up to this size much faster than larger ones.
_SMALL = 2**30 - 1
_BITWISE = {"and": "&", "or": "|", "xor": "^"}
_VARIABLES = (nodes.Access, nodes.FieldAccess, nodes.Index, nodes.Dereference, nodes.Buffer)

Failure = Callable[[ast.expr], ast.expr]


class Ordinals(Variables):
    def other(self, node: Expression) -> ast.expr:
        """The code of an expression that is not arithmetic."""
        raise NotImplementedError

    def ordinal(self, node: Expression) -> Bounded:
        outer, self.build.offset = self.build.offset, node.at
        result = self._exact(node)
        if _is_arithmetic(node):
            assert isinstance(node.type, Ordinal)
            result = self.narrow(result, node.type)
        self.build.offset = outer
        return result

    def declared(self, code: ast.expr, type: types.Type) -> Bounded:
        """A value of which only the type is known."""
        assert isinstance(type, Ordinal)
        return Bounded(code, max(type.low, -INTEGER.high) if self.iso else type.low, type.high)

    def _exact(self, node: Expression) -> Bounded:
        """A value that has not yet been brought into the range of its type."""
        match node:
            case nodes.Constant():
                return Bounded(self.build.constant(node.value), node.value, node.value)
            case nodes.Access() if node.variable in self.counters:
                return Bounded(self.load(node), *self.counters[node.variable])
            case nodes.Access() if node.variable in self.facts:
                return Bounded(self.load(node), *self.facts[node.variable])
            case nodes.Convert() if isinstance(node.operand.type, Ordinal):
                return self._converted(node)
            case nodes.Binary() if _is_arithmetic(node):
                return self._binary(node)
            case nodes.Unary() if _is_arithmetic(node):
                return self._unary(node)
            case nodes.BuiltinCall() if node.builtin.name in _INLINE and not node.builtin.code:
                return self._builtin(node)
        return self.declared(self.other(node), node.type)

    def _operand(self, node: Expression, of: Expression) -> Bounded:
        """Wrapping around commutes with `+`, `-` and `*`, so a chain of them wraps once."""
        if self.iso or node.type is not of.type or node.type is MIXED:
            return self.ordinal(node)
        with self.build.at(node.at):
            result = self._exact(node)
        assert isinstance(of.type, Ordinal)
        return self.narrow(result, of.type) if result.high - result.low > 1 << 96 else result

    def within(self, value: Bounded, low: int, high: int, otherwise: Failure) -> ast.expr:
        """The value if it is in `low..high`, else what `otherwise` makes of it."""
        build = self.build
        first, again = self.reusable(value.code)
        tests = []
        if value.low < low:
            tests.append(build.compare(first, ">=", build.constant(low)))
        if value.high > high:
            tests.append(build.compare(again if tests else first, "<=", build.constant(high)))
        return build.choose(build.all_of(*tests), again, otherwise(again)) if tests else value.code

    def narrow(self, value: Bounded, type: Ordinal) -> Bounded:
        """Deal with overflow: an error in the standard, a wrap-around in Irie."""
        low, high = -type.high if self.iso else type.low, type.high
        if low <= value.low and value.high <= high:
            return value
        if type is WORD:
            return Bounded(self.build.binary(value.code, "&", self.build.constant(high)), low, high)
        wrap = checks.overflow if self.iso else checks.wrap_mixed if type is MIXED else wrap32
        code = self.within(
            value,
            -_SMALL if value.low < low else low,
            _SMALL if value.high > high else high,
            lambda number: self.invoke(wrap, number),
        )
        if self.iso:
            return Bounded(code, max(low, value.low), min(high, value.high))
        return Bounded(code, low, high)

    def fit(self, value: Bounded, type: Ordinal, what: str, checked: bool) -> Bounded:
        """The value as one of `type`. Unchecked, a sized integer keeps its low bits."""
        build = self.build
        if type.low <= value.low and value.high <= type.high:
            return value
        if checked:
            details = self.refer(type), self.text(what)
            failure: Failure = lambda number: self.invoke(checks.out_of_range, number, *details)  # noqa: E731
            code = self.within(value, type.low, type.high, failure)
            return Bounded(code, max(type.low, value.low), min(type.high, value.high))
        code, span = value.code, type.high - type.low
        if span == 256**type.size - 1:
            shift = build.constant(-type.low)
            code = build.binary(code, "+", shift) if type.low else code
            code = build.binary(code, "&", build.constant(span))
            code = build.binary(code, "-", shift) if type.low else code
        return Bounded(code, type.low, type.high)

    def _converted(self, node: nodes.Convert) -> Bounded:
        operand, type = node.operand, node.type
        assert isinstance(type, Ordinal)
        what = "the index" if node.is_index else "the value"
        if node.is_index and not self.trusts_types and isinstance(operand, _VARIABLES):
            value = self.ordinal(operand)
            is_counter = isinstance(operand, nodes.Access) and operand.variable in self.counters
            value = value if is_counter else Bounded(value.code, MIXED.low, MIXED.high)
            return self.fit(value, type, what, self.is_checked(node))
        if operand.type is MIXED and type in (INTEGER, WORD):
            return self.narrow(self.ordinal(operand), type)
        is_narrow = type.low > INTEGER.low and type.high < INTEGER.high
        is_signed_sum = operand.type is INTEGER and _is_arithmetic(operand)
        if is_narrow and is_signed_sum and not self.iso and self.is_checked(node):
            # One test does for both the overflow and the range.
            details = self.refer(type), self.text(what)
            with self.build.at(operand.at):
                exact = self._exact(operand)
            code = self.within(
                exact,
                type.low,
                type.high,
                lambda number: self.invoke(checks.wrapped_into, number, *details),
            )
            return Bounded(code, type.low, type.high)
        return self.fit(self.ordinal(operand), type, what, self.is_checked(node))

    def _unary(self, node: nodes.Unary) -> Bounded:
        code, low, high = self.ordinal(node.operand)
        if node.operator == "not":
            return Bounded(self.build.unary("~", code), ~high, ~low)
        if node.operator == "-":
            return Bounded(self.build.unary("-", code), -high, -low)
        return Bounded(code, low, high)

    def _binary(self, node: nodes.Binary) -> Bounded:
        symbol = node.operator
        if symbol in ("+", "-", "*"):
            return self.combine(
                self._operand(node.left, node), symbol, self._operand(node.right, node)
            )
        left, right = self.ordinal(node.left), self.ordinal(node.right)
        if symbol == "div":
            return self._quotient(left, right)
        if symbol == "mod":
            divisor = self.within(
                right, 1, right.high, lambda number: self.invoke(checks.bad_modulus, number)
            )
            return Bounded(self.build.binary(left.code, "%", divisor), 0, max(right.high - 1, 0))
        if symbol in _BITWISE:
            return self._bitwise(left, symbol, right)
        count = self.within(right, 0, 32, lambda number: self.invoke(checks.shift_count, number))
        least, most = (min(max(bound, 0), 32) for bound in right[1:])
        code = self.build.binary(left.code, "<<" if symbol == "shl" else ">>", count)
        corners = [
            bound << bits if symbol == "shl" else bound >> bits
            for bound in left[1:]
            for bits in (least, most)
        ]
        return Bounded(code, min(corners), max(corners))

    def combine(self, left: Bounded, symbol: str, right: Bounded) -> Bounded:
        code = self.build.binary(left.code, symbol, right.code)
        if symbol == "+":
            return Bounded(code, left.low + right.low, left.high + right.high)
        if symbol == "-":
            return Bounded(code, left.low - right.high, left.high - right.low)
        corners = [one * other for one in left[1:] for other in right[1:]]
        return Bounded(code, min(corners), max(corners))

    def _quotient(self, left: Bounded, right: Bounded) -> Bounded:
        build = self.build
        if left.low >= 0 and right.low >= 0:
            return Bounded(
                build.binary(left.code, "//", right.code), 0, left.high // (right.low or 1)
            )
        if isinstance(right.code, ast.Constant) and right.low > 0:
            first, again = self.reusable(left.code)
            negative = build.unary("-", build.binary(build.unary("-", again), "//", right.code))
            is_positive = build.compare(first, ">=", build.constant(0))
            code = build.choose(is_positive, build.binary(again, "//", right.code), negative)
            return Bounded(code, divide(left.low, right.low), divide(left.high, right.low))
        largest = max(-left.low, left.high)
        return Bounded(self.invoke(divide, left.code, right.code), -largest, largest)

    def _bitwise(self, left: Bounded, symbol: str, right: Bounded) -> Bounded:
        code = self.build.binary(left.code, _BITWISE[symbol], right.code)
        masks = [each.high for each in (left, right) if each.low >= 0]
        if symbol == "and" and masks:
            return Bounded(code, 0, min(masks))
        bits = max(max(bound, ~bound) for bound in left[1:] + right[1:]).bit_length()
        return Bounded(code, 0 if len(masks) == 2 else -1 << bits, (1 << bits) - 1)

    def _builtin(self, node: nodes.BuiltinCall) -> Bounded:
        build, name, type = self.build, node.builtin.name, node.type
        assert isinstance(type, Ordinal)
        argument = self.ordinal(node.arguments[0])
        code, low, high = argument
        if name == "ord":
            return argument
        if name == "chr":
            code = self.within(argument, 0, 255, lambda it: self.invoke(checks.no_character, it))
            return Bounded(code, max(low, 0), min(high, 255))
        if name == "abs":
            return self.narrow(Bounded(self.invoke(abs, code), 0, max(-low, high)), type)
        if name == "sqr":
            first, again = self.reusable(code)
            return self.narrow(
                Bounded(build.binary(first, "*", again), 0, max(-low, high) ** 2), type
            )
        one = Bounded(build.constant(1), 1, 1)
        moved = self.combine(argument, "+" if name == "succ" else "-", one)
        if not self.is_checked(node):
            return self.fit(moved, type, "", checked=False)
        least = max(type.low, -INTEGER.high) if self.iso else type.low
        code = self.within(
            moved,
            least,
            type.high,
            lambda it: self.invoke(checks.no_neighbour, it, self.refer(type)),
        )
        return Bounded(code, max(least, moved.low), min(type.high, moved.high))


_INLINE = ("ord", "chr", "abs", "sqr", "succ", "pred")


def _is_arithmetic(node: Expression) -> bool:
    return isinstance(node, nodes.Binary | nodes.Unary) and types.is_integer(node.type)
