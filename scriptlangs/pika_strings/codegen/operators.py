"""Code for the operators. In a loop or a recursion, whole numbers are handled in line."""

import ast

from scriptlangs.pika_strings.codegen.builder import Builder, Code
from scriptlangs.pika_strings.runtime.operators import ARITHMETIC, UNARY
from scriptlangs.pika_strings.text.numerals import LARGE, parse_number

# Python's operators, where they differ, for plain cases.
_PLAIN = {"/": None, "\\": "//"}
# Each comparison's function, and whether its answer is to be reversed.
_COMPARISONS = {
    "==": ("equal", False),
    "!=": ("equal", True),
    "<": ("less", False),
    ">=": ("less", True),
    ">": ("greater", False),
    "<=": ("greater", True),
}


class Operators:
    """Is given the code of the operands, and knows nothing of the tree."""

    def __init__(self, build: Builder) -> None:
        self._build = build
        # Whether the code runs often enough to repay being longer.
        self.is_hot = False

    def unary(self, operator: str, operand: Code) -> Code:
        return Code(self._build.call(UNARY[operator].__name__, self._build.as_value(operand)))

    def binary(self, left: Code, operator: str, right: Code) -> Code:
        if operator in ARITHMETIC:
            return Code(self._arithmetic(left, operator, right))
        return Code(self._comparison(left, operator, right), "truth")

    def step(self, operand: ast.expr, change: int, postfix: bool) -> tuple[ast.expr, ast.expr]:
        """The new value, and then a way to use the old one."""
        build = self._build
        (first, old), amount = build.twice(operand), build.constant(change)
        is_small = build.all_of(
            build.compare(build.call("type", first), "is", "int"), self._is_within(10**9, old)
        )
        general = build.call("step_after" if postfix else "step_before", old, amount)
        return build.choose(is_small, build.binary(old, "+", amount), general), old

    def _arithmetic(self, left: Code, operator: str, right: Code) -> ast.expr:
        build = self._build
        function, plain = ARITHMETIC[operator].__name__, _PLAIN.get(operator, operator)
        if operator in ("<<", ">>") and not _is_positive_below(64, right.python):
            plain = None
        operands = self._integer_operands(left, right) if plain else None
        if not (plain and operands):
            return build.call(function, build.as_value(left), build.as_value(right))
        are_integers, a, b = operands
        tests, result = [are_integers], build.binary(a, plain, b)
        is_b_plain = _is_positive_below(LARGE, b)
        if operator not in ("+", "-", "*"):  # Python differs on negative numbers
            tests.append(build.compare(a, ">=", build.constant(0)))
            if not is_b_plain:
                tests.append(build.compare(b, ">", build.constant(0)))
        if operator in ("+", "-", "*", "<<") or (operator == "%" and not is_b_plain):
            first, result = build.twice(result)
            tests.append(self._is_within(LARGE, first))
        return build.choose(build.all_of(*tests), result, build.call(function, a, b))

    def _is_within(self, limit: int, value: ast.expr) -> ast.expr:
        build = self._build
        return build.compare(build.constant(-limit), "<", value, "<", build.constant(limit))

    def _comparison(self, left: Code, operator: str, right: Code) -> ast.expr:
        build = self._build
        if _is_word(left) or _is_word(right):
            if operator[:2] in ("==", "!="):
                return build.compare(build.as_value(left), operator[:2], build.as_value(right))
        elif operator not in _COMPARISONS:
            return build.compare(build.as_text(left), operator[:2], build.as_text(right))
        function, is_reversed = _COMPARISONS[operator]
        operands = self._integer_operands(left, right)
        a, b = operands[1:] if operands else (build.as_value(left), build.as_value(right))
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
        build = self._build
        if not self.is_hot or not (_may_be_integer(left) and _may_be_integer(right)):
            return None
        (first_a, a), (first_b, b) = build.twice(left.python), build.twice(right.python)
        chain: list[ast.expr | str] = []
        for each in (first_a, first_b):
            if not isinstance(each, ast.Constant):
                chain += [build.call("type", each), "is"]
        return (build.compare(*chain, "int"), a, b) if chain else None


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
    return code.kind == "value"
