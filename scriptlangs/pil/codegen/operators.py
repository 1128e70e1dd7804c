"""Python for 32-bit arithmetic and for conditions."""

import ast
from collections.abc import Callable

from scriptlangs.core.integers import INT32_MAX, INT32_MIN
from scriptlangs.core.intervals import Interval
from scriptlangs.core.python.builder import Builder
from scriptlangs.pil import nodes
from scriptlangs.pil.codegen.ranges import MODULAR, Ranges, fits, is_huge, is_natural
from scriptlangs.pil.signatures import COMPARISONS

# CPython compares integers of up to 30 bits fastest. Wrapping a number that already fits changes
# nothing, so the checks use this bound in place of the true one.
_SMALL = 2**30 - 1

_RELATIONS = {"=": "==", "<>": "!="}
_FUNCTIONS = {"^": "power", "shl": "shift_left", "shr": "shift_right"}


def is_simple(code: ast.expr) -> bool:
    return isinstance(code, ast.Name | ast.Constant)


def hold(build: Builder, code: ast.expr) -> tuple[ast.expr, ast.expr]:
    """Code for the first use of a value, and for the later ones."""
    if is_simple(code):
        return code, code
    name = build.temporary()
    return build.bind(name, code), build.name(name)


class Operators:
    def __init__(
        self, build: Builder, ranges: Ranges, operand: Callable[[nodes.Expression], ast.expr]
    ) -> None:
        """`operand` translates a string, or a number that is not the result of an operator."""
        self._build = build
        self._ranges = ranges
        self._operand = operand

    def value(self, node: nodes.Expression) -> ast.expr:
        """A string, or a number that fits 32 bits."""
        if node.is_string:
            return self._operand(node)
        return self._wrap(self._unwrapped(node), self._ranges.of(node))

    def store(self, name: str, node: nodes.Expression) -> list[ast.stmt]:
        build = self._build
        statements = [build.assign(name, self._unwrapped(node))]
        if not fits(bounds := self._ranges.of(node)):
            outside = self._may_overflow(build.name(name), build.name(name), bounds)
            statements.append(build.if_(outside, [build.assign(name, self._low_bits(name))]))
        return statements

    def condition(self, node: nodes.Expression) -> ast.expr:
        """A value that is true for Python where `node` is true for PIL."""
        build = self._build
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
            case nodes.Binary(operator=">", right=nodes.Number(value=0)) if is_natural(
                self._ranges.of(node.left)
            ):
                return self.condition(node.left)
            case nodes.Binary() if node.operator in COMPARISONS:
                relation = _RELATIONS.get(node.operator, node.operator)
                return build.compare(self.value(node.left), relation, self.value(node.right))
            case nodes.Binary(operator="mod"):  # signs do not decide whether a remainder is 0
                with build.at(node.at):
                    return build.binary(self.value(node.left), "%", self.value(node.right))
            case nodes.Call(
                name="strpos", arguments=[wanted, nodes.Variable() | nodes.String() as text]
            ):
                first, again = hold(build, self.value(wanted))
                return build.all_of(first, build.compare(again, "in", self.value(text)))
        return self.value(node)

    def _unwrapped(self, node: nodes.Expression) -> ast.expr:
        """An integer with the right low 32 bits, within the bounds that `Ranges.of` gives."""
        build = self._build
        with build.at(node.at):
            match node:
                case nodes.Unary(operator="-", operand=nodes.Number(value=number)):
                    return build.constant(-number)
                case nodes.Unary(operator="-" | "bitnot"):
                    sign = "-" if node.operator == "-" else "~"
                    return build.unary(sign, self._bounded(node.operand))
                case nodes.Binary() if node.operator in MODULAR:
                    left, right = self._bounded(node.left), self._bounded(node.right)
                    return build.binary(left, MODULAR[node.operator], right)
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
            return self._operand(node)

    def _bounded(self, node: nodes.Expression) -> ast.expr:
        return self.value(node) if is_huge(self._ranges.of(node)) else self._unwrapped(node)

    def _wrap(self, code: ast.expr, bounds: Interval) -> ast.expr:
        if fits(bounds):
            return code
        first, again = hold(self._build, code)
        outside = self._may_overflow(first, again, bounds)
        return self._build.choose(outside, self._low_bits(again), again)

    def _may_overflow(self, first: ast.expr, again: ast.expr, bounds: Interval) -> ast.expr:
        build = self._build
        tests = []
        if bounds[1] > INT32_MAX:
            tests.append(build.compare(first, ">", build.constant(_SMALL)))
        if bounds[0] < INT32_MIN:
            tests.append(build.compare(again if tests else first, "<", build.constant(-_SMALL)))
        return build.any_of(*tests)

    def _low_bits(self, value: ast.expr | str) -> ast.expr:
        build = self._build
        half = build.constant(2**31)
        unsigned = build.binary(build.binary(value, "+", half), "&", build.constant(2**32 - 1))
        return build.binary(unsigned, "-", half)

    def _shift(self, node: nodes.Binary, count: int) -> ast.expr:
        build = self._build
        value, bounds = self._bounded(node.left), self._ranges.of(node.left)
        if node.operator == "shr" and not is_natural(bounds):
            value = build.binary(value, "&", build.constant(2**32 - 1))
        return build.binary(value, "<<" if node.operator == "shl" else ">>", build.constant(count))

    def _division(self, node: nodes.Binary) -> ast.expr:
        """Python's own operators are right where neither side is negative."""
        build = self._build
        symbol, function = ("//", "quotient") if node.operator == "/" else ("%", "remainder")
        bounds, zero = self._ranges.of(node.left), build.constant(0)
        dividend, divisor = self._unwrapped(node.left), self.value(node.right)
        divisor_is_natural = is_natural(self._ranges.of(node.right))
        if divisor_is_natural and is_natural(bounds):
            return build.binary(dividend, symbol, divisor)
        if not (divisor_is_natural and is_simple(divisor)):
            left_first, left = hold(build, self._wrap(dividend, bounds))
            right_first, right = hold(build, divisor)
            if is_simple(divisor) or is_simple(left_first):
                sides = (right_first, left) if is_simple(left_first) else (left_first, right)
                natural = build.all_of(*(build.compare(side, ">=", zero) for side in sides))
            else:
                natural = build.compare(build.binary(left_first, "|", right_first), ">=", zero)
            slow = build.call(function, left, right)
            return build.choose(natural, build.binary(left, symbol, right), slow)

        def by_sign(code: ast.expr) -> ast.expr:
            first, again = hold(build, code)
            mirrored = build.unary("-", build.binary(build.unary("-", again), symbol, divisor))
            direct = build.binary(again, symbol, divisor)
            return build.choose(build.compare(first, ">=", zero), direct, mirrored)

        if fits(bounds):
            return by_sign(dividend)
        first, again = hold(build, dividend)
        tests = [build.compare(first, "<=", build.constant(_SMALL))]
        if bounds[0] < 0:
            tests.append(build.compare(again, ">=", zero))
        direct = build.binary(again, symbol, divisor)
        return build.choose(build.all_of(*tests), direct, by_sign(self._low_bits(again)))
