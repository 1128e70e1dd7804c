"""Python for 32-bit arithmetic and for conditions."""

import ast
from abc import ABC, abstractmethod

from scriptlangs.core.integers import INT32_MAX, INT32_MIN
from scriptlangs.core.python.builder import Builder, identifier
from scriptlangs.pil import nodes
from scriptlangs.pil.codegen.ranges import Ranges, Span
from scriptlangs.pil.signatures import COMPARISONS

# CPython compares integers of up to 30 bits fastest. Wrapping a number that already fits changes
# nothing, so the checks use this bound in place of the true one.
_SMALL = 2**30 - 1

_MODULAR = {"+": "+", "-": "-", "*": "*", "bitand": "&", "bitor": "|", "bitxor": "^"}
_RELATIONS = {"=": "==", "<>": "!="}
_FUNCTIONS = {"^": "power", "shl": "shift_left", "shr": "shift_right"}


def python_name(variable: str) -> str:
    return identifier("s", variable[1:]) if variable[0] == "$" else identifier("n", variable)


def is_simple(code: ast.expr) -> bool:
    return isinstance(code, ast.Name | ast.Constant)


class Numbers(ABC):
    def __init__(self, build: Builder, ranges: Ranges) -> None:
        self.build = build
        self.ranges = ranges

    @abstractmethod
    def operand(self, node: nodes.Expression) -> ast.expr:
        """A string, or a number that is not the result of an operator."""

    def value(self, node: nodes.Expression) -> ast.expr:
        """A string, or a number that fits 32 bits."""
        if node.is_string:
            return self.operand(node)
        return self._wrap(self._unwrapped(node), self.ranges.of(node))

    def store(self, name: str, node: nodes.Expression) -> list[ast.stmt]:
        build = self.build
        statements = [build.assign(name, self._unwrapped(node))]
        if not (span := self.ranges.of(node)).fits:
            outside = self._may_overflow(build.name(name), build.name(name), span)
            statements.append(build.if_(outside, [build.assign(name, self._low_bits(name))]))
        return statements

    def condition(self, node: nodes.Expression) -> ast.expr:
        """A value that is true for Python where `node` is true for PIL."""
        build = self.build
        match node:
            case nodes.Unary(operator="not"):
                return build.unary("not", self.condition(node.operand))
            case nodes.Binary(operator="and" | "or" | "xor"):
                sides = self.condition(node.left), self.condition(node.right)
                if node.operator == "xor":
                    left, right = (build.unary("not", side) for side in sides)
                    return build.compare(left, "is not", right)
                return build.all_of(*sides) if node.operator == "and" else build.any_of(*sides)
            case nodes.Binary(
                operator="=" | "<>", right=nodes.Number(value=0) | nodes.String(value="")
            ):
                test = self.condition(node.left)
                return build.unary("not", test) if node.operator == "=" else test
            case nodes.Binary(operator=">", right=nodes.Number(value=0)) if (
                self.ranges.wrapped(node.left).low >= 0
            ):
                return self.condition(node.left)
            case nodes.Binary() if node.operator in COMPARISONS:
                relation = _RELATIONS.get(node.operator, node.operator)
                return build.compare(self.value(node.left), relation, self.value(node.right))
            case nodes.Binary(operator="mod"):  # signs do not decide whether a remainder is 0
                with build.at(node.at):
                    return build.binary(self.value(node.left), "%", self.value(node.right))
        return self.value(node)

    def hold(self, code: ast.expr) -> tuple[ast.expr, ast.expr]:
        """Code for the first use of a value, and for the later ones."""
        if is_simple(code):
            return code, code
        name = self.build.temporary()
        return self.build.bind(name, code), self.build.name(name)

    def _unwrapped(self, node: nodes.Expression) -> ast.expr:
        """An integer with the right low 32 bits, within the span that `Ranges.of` gives."""
        build = self.build
        with build.at(node.at):
            match node:
                case nodes.Unary(operator="-", operand=nodes.Number(value=number)):
                    return build.constant(-number)
                case nodes.Unary(operator="-" | "bitnot"):
                    sign = "-" if node.operator == "-" else "~"
                    return build.unary(sign, self._bounded(node.operand))
                case nodes.Binary() if node.operator in _MODULAR:
                    left, right = self._bounded(node.left), self._bounded(node.right)
                    return build.binary(left, _MODULAR[node.operator], right)
                case nodes.Binary(operator="/" | "mod"):
                    return self._division(node)
                case nodes.Binary(operator="shl" | "shr", right=nodes.Number(value=count)) if (
                    0 <= count < 32
                ):
                    return self._shift(node, count)
                case nodes.Binary() if node.operator in _FUNCTIONS:
                    function = _FUNCTIONS[node.operator]
                    return build.call(function, self._bounded(node.left), self.value(node.right))
                case nodes.Unary() | nodes.Binary():
                    return build.choose(self.condition(node), build.constant(1), build.constant(0))
            return self.operand(node)

    def _bounded(self, node: nodes.Expression) -> ast.expr:
        return self.value(node) if self.ranges.of(node).is_huge else self._unwrapped(node)

    def _wrap(self, code: ast.expr, span: Span) -> ast.expr:
        if span.fits:
            return code
        first, again = self.hold(code)
        outside = self._may_overflow(first, again, span)
        return self.build.choose(outside, self._low_bits(again), again)

    def _may_overflow(self, first: ast.expr, again: ast.expr, span: Span) -> ast.expr:
        build = self.build
        tests = []
        if span.high > INT32_MAX:
            tests.append(build.compare(first, ">", build.constant(_SMALL)))
        if span.low < INT32_MIN:
            tests.append(build.compare(again if tests else first, "<", build.constant(-_SMALL)))
        return build.any_of(*tests)

    def _low_bits(self, value: ast.expr | str) -> ast.expr:
        build = self.build
        half = build.constant(2**31)
        unsigned = build.binary(build.binary(value, "+", half), "&", build.constant(2**32 - 1))
        return build.binary(unsigned, "-", half)

    def _shift(self, node: nodes.Binary, count: int) -> ast.expr:
        build = self.build
        value, span = self._bounded(node.left), self.ranges.of(node.left)
        if node.operator == "shr" and not (span.fits and span.low >= 0):
            value = build.binary(value, "&", build.constant(2**32 - 1))
        return build.binary(value, "<<" if node.operator == "shl" else ">>", build.constant(count))

    def _division(self, node: nodes.Binary) -> ast.expr:
        """Python's own operators are right where neither side is negative."""
        build = self.build
        symbol, function = ("//", "quotient") if node.operator == "/" else ("%", "remainder")
        span, zero = self.ranges.of(node.left), build.constant(0)
        dividend, divisor = self._unwrapped(node.left), self.value(node.right)
        divisor_is_natural = self.ranges.wrapped(node.right).low >= 0
        if divisor_is_natural and span.fits and span.low >= 0:
            return build.binary(dividend, symbol, divisor)
        if not (divisor_is_natural and is_simple(divisor)):
            left_first, left = self.hold(self._wrap(dividend, span))
            right_first, right = self.hold(divisor)
            if is_simple(divisor) or is_simple(left_first):
                sides = (right_first, left) if is_simple(left_first) else (left_first, right)
                natural = build.all_of(*(build.compare(side, ">=", zero) for side in sides))
            else:
                natural = build.compare(build.binary(left_first, "|", right_first), ">=", zero)
            slow = build.call(function, left, right)
            return build.choose(natural, build.binary(left, symbol, right), slow)

        def by_sign(code: ast.expr) -> ast.expr:
            first, again = self.hold(code)
            mirrored = build.unary("-", build.binary(build.unary("-", again), symbol, divisor))
            direct = build.binary(again, symbol, divisor)
            return build.choose(build.compare(first, ">=", zero), direct, mirrored)

        if span.fits:
            return by_sign(dividend)
        first, again = self.hold(dividend)
        tests = [build.compare(first, "<=", build.constant(_SMALL))]
        if span.low < 0:
            tests.append(build.compare(again, ">=", zero))
        direct = build.binary(again, symbol, divisor)
        return build.choose(build.all_of(*tests), direct, by_sign(self._low_bits(again)))
