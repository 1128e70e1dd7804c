"""Code for the operators. In a loop or a recursion, whole numbers are handled in line."""

import ast
from abc import ABC
from typing import NamedTuple

from scriptlangs.core.syntax.nodes import Node
from scriptlangs.pika_strings.codegen.places import FRAME, Code, Kind, Place, Places, Prior
from scriptlangs.pika_strings.syntax import nodes
from scriptlangs.pika_strings.text.numerals import LARGE, parse_number

# Each operator's function in the runtime, and Python's operator for plain cases.
_ARITHMETIC = {
    "+": ("add", "+"),
    "-": ("subtract", "-"),
    "*": ("multiply", "*"),
    "/": ("divide", None),
    "\\": ("divide_whole", "//"),
    "%": ("modulo", "%"),
    "&": ("bit_and", "&"),
    "|": ("bit_or", "|"),
    "^": ("bit_xor", "^"),
    "<<": ("shift_left", "<<"),
    ">>": ("shift_right", ">>"),
}
# Each comparison's function, and whether its answer is to be reversed.
_COMPARISONS = {
    "==": ("equal", False),
    "!=": ("equal", True),
    "<": ("less", False),
    ">=": ("less", True),
    ">": ("greater", False),
    "<=": ("greater", True),
}
_UNARY = {"-": "negate", "+": "normalize", "~": "invert"}


class Change(NamedTuple):
    """After `steps`, `value` goes to `place`. It is also the result, unless `result` is given."""

    steps: list[ast.expr]
    place: Place
    value: ast.expr
    result: ast.expr | None = None


class Operators(Places, ABC):
    # Whether the code runs often enough to repay being longer.
    is_hot = False

    def as_truth(self, code: Code) -> ast.expr:
        if code.kind is Kind.TRUTH:
            return code.python
        if isinstance(code.python, ast.Constant) and code.python.value in ("true", "false"):
            return self.build.constant(code.python.value == "true")
        return self.build.call("truth", code.python)

    def test(self, node: Node, prior: Prior = None) -> ast.expr:
        with self.build.at(node.at):
            return self.as_truth(self.code(node, prior))

    def unary(self, node: nodes.Unary, prior: Prior) -> Code:
        if node.operator == "!":
            return Code(self.build.unary("not", self.test(node.operand, prior)), Kind.TRUTH)
        operand = self.as_value(self.code(node.operand, prior))
        return Code(self.build.call(_UNARY[node.operator], operand))

    def logical(self, node: nodes.Logical, prior: Prior) -> Code:
        build = self.build
        is_and = node.operator == "&&"
        left = self.test(node.left, prior)
        right = self.test(node.right, build.constant("true" if is_and else "false"))
        return Code((build.all_of if is_and else build.any_of)(left, right), Kind.TRUTH)

    def binary(self, node: nodes.Binary, prior: Prior) -> Code:
        if node.operator == "#":
            return self._concatenation(node, prior)
        steps: list[ast.expr] = []
        left, right = self.operands(node.left, [node.right], prior, steps)
        if node.operator in _ARITHMETIC:
            return Code(self.after(steps, self._arithmetic(left, node.operator, right)))
        return Code(self.after(steps, self._comparison(left, node.operator, right)), Kind.TRUTH)

    def _concatenation(self, node: nodes.Binary, prior: Prior) -> Code:
        later = []
        while isinstance(node.left, nodes.Binary) and node.left.operator == "#":
            later.append(node.right)
            node = node.left
        steps: list[ast.expr] = []
        parts = self.operands(node.left, [node.right], prior, steps)
        parts += [self.code(each) for each in reversed(later)]
        return Code(self.after(steps, self.build.join(*map(self.as_text, parts))), Kind.TEXT)

    def _arithmetic(self, left: Code, operator: str, right: Code) -> ast.expr:
        build = self.build
        function, plain = _ARITHMETIC[operator]
        if operator in ("<<", ">>") and not _is_positive_below(64, right.python):
            plain = None
        operands = self._integer_operands(left, right) if plain else None
        if not (plain and operands):
            return build.call(function, self.as_value(left), self.as_value(right))
        are_integers, a, b = operands
        tests, result = [are_integers], build.binary(a, plain, b)
        is_b_plain = _is_positive_below(LARGE, b)
        if operator not in ("+", "-", "*"):  # Python differs on negative numbers
            tests.append(build.compare(a, ">=", build.constant(0)))
            if not is_b_plain:
                tests.append(build.compare(b, ">", build.constant(0)))
        if operator in ("+", "-", "*", "<<") or (operator == "%" and not is_b_plain):
            first, result = self.twice(result)
            tests.append(self._is_within(LARGE, first))
        return build.choose(build.all_of(*tests), result, build.call(function, a, b))

    def _is_within(self, limit: int, value: ast.expr) -> ast.expr:
        build = self.build
        return build.compare(build.constant(-limit), "<", value, "<", build.constant(limit))

    def _comparison(self, left: Code, operator: str, right: Code) -> ast.expr:
        build = self.build
        if _is_word(left) or _is_word(right):
            if operator[:2] in ("==", "!="):
                return build.compare(self.as_value(left), operator[:2], self.as_value(right))
        elif operator not in _COMPARISONS:
            return build.compare(self.as_text(left), operator[:2], self.as_text(right))
        function, is_reversed = _COMPARISONS[operator]
        operands = self._integer_operands(left, right)
        a, b = operands[1:] if operands else (self.as_value(left), self.as_value(right))
        general = build.call(function, a, b)
        if is_reversed:
            general = build.unary("not", general)
        if not operands:
            return general
        return build.choose(operands[0], build.compare(a, operator, b), general)

    def _integer_operands(
        self, left: Code, right: Code
    ) -> tuple[ast.expr, ast.expr, ast.expr] | None:
        """A test that evaluates both and finds them to be `int`s, then a name for each."""
        build = self.build
        if not self.is_hot or not (_may_be_integer(left) and _may_be_integer(right)):
            return None
        (first_a, a), (first_b, b) = self.twice(left.python), self.twice(right.python)
        chain: list[ast.expr | str] = []
        for each in (first_a, first_b):
            if not isinstance(each, ast.Constant):
                chain += [build.call("type", each), "is"]
        return (build.compare(*chain, "int"), a, b) if chain else None

    def change(self, node: nodes.Assign | nodes.Step, prior: Prior) -> Change:
        steps: list[ast.expr] = []
        place = self.pinned(self.place(node.place, prior), steps)
        if isinstance(node, nodes.Step):
            return self._step(node, place, steps)
        value = self.code(node.value)
        if not node.operator:
            return Change(steps, place, self.as_value(value))
        if self.has_effects(node.value):
            value = value._replace(python=self.keep(value.python, steps))
        old = Code(self.read(place, or_global=False))
        return Change(steps, place, self._arithmetic(old, node.operator, value))

    def _step(self, node: nodes.Step, place: Place, steps: list[ast.expr]) -> Change:
        build = self.build
        first, old = self.twice(self.read(place, or_global=False))
        function, change = (
            "step_after" if node.postfix else "step_before",
            build.constant(node.change),
        )
        is_small = build.all_of(
            build.compare(build.call("type", first), "is", "int"),
            self._is_within(10**9, old),
        )
        new = build.choose(
            is_small, build.binary(old, "+", change), build.call(function, old, change)
        )
        return Change(steps, place, new, old if node.postfix else None)

    def extension(self, node: nodes.Assign, prior: Prior) -> ast.expr:
        """`#=`."""
        identifier = self.identifier(self.place(node.place, prior))
        return self.build.call("extend", FRAME, identifier, self.as_text(self.code(node.value)))


def _is_word(code: Code) -> bool:
    """Whether this is a constant that is no number, so that only the same text equals it."""
    constant = code.python.value if isinstance(code.python, ast.Constant) else None
    return isinstance(constant, str) and parse_number(constant) is None


def _is_positive_below(limit: int, python: ast.expr) -> bool:
    value = python.value if isinstance(python, ast.Constant) else None
    return isinstance(value, int) and 0 < value < limit


def _may_be_integer(code: Code) -> bool:
    if isinstance(code.python, ast.Constant):
        return type(code.python.value) is int
    return code.kind is Kind.VALUE
