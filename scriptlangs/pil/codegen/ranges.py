"""Works out the values that each number can take, so that most arithmetic needs no 32-bit check.

Addition, multiplication and the bitwise operators give the right low 32 bits whatever lies above
them, so generated code wraps only where a number is stored or looked at. A `Span` bounds the
Python integer before that.
"""

from collections.abc import Sequence
from typing import NamedTuple

from scriptlangs.core.integers import INT32_MAX, INT32_MIN
from scriptlangs.core.syntax.nodes import Node, children
from scriptlangs.pil import nodes

# Variables that still grow after this many rounds are taken to grow for ever.
_PATIENT_ROUNDS = 4
_MAX_ROUNDS = 12


class Span(NamedTuple):
    low: int
    high: int

    @property
    def fits(self) -> bool:
        return self.low >= INT32_MIN and self.high <= INT32_MAX

    @property
    def is_huge(self) -> bool:
        """Whether to wrap the value before computing on, which keeps the integers small."""
        return self.bits > 64

    @property
    def bits(self) -> int:
        return max(self.high, ~self.low).bit_length()

    def wrapped(self) -> "Span":
        return self if self.fits else ANY


ANY = Span(INT32_MIN, INT32_MAX)
_ZERO, _TRUTH, _COUNT = Span(0, 0), Span(0, 1), Span(0, INT32_MAX)
_COUNTING_FUNCTIONS = ("strlen", "strpos", "nickcount", "snickcount")
_TRUTH_FUNCTIONS = ("fileexists", "fileread", "filewrite", "hasvoice", "isop", "strmatch")


class Ranges:
    """A variable has one span for the whole script: that of all the values it is ever given."""

    def __init__(self, statements: list[nodes.Statement], start_at_zero: bool) -> None:
        self._unset = _ZERO if start_at_zero else ANY
        self._variables: dict[str, Span] = {}
        self._known: dict[nodes.Expression, Span] = {}
        self._settings: list[nodes.Assign | nodes.For] = []
        # The uses of a counter inside a loop that leaves it alone: they lie between its bounds.
        self._loops: dict[nodes.Variable, nodes.For] = {}
        self._collect(statements, {})
        self._solve()

    def _collect(self, roots: Sequence[Node], loops: dict[str, nodes.For]) -> None:
        for node in roots:
            if isinstance(node, nodes.For):
                self._settings.append(node)
                self._collect([node.first, node.last], loops)
                if not node.body_sets_counter:
                    loops[node.counter.name] = node
                self._collect(node.body, loops)
                loops.pop(node.counter.name, None)
            elif isinstance(node, nodes.Variable):
                if node.name in loops:
                    self._loops[node] = loops[node.name]
            else:
                if isinstance(node, nodes.Assign) and not node.target.is_string:
                    self._settings.append(node)
                self._collect(children(node), loops)

    def _solve(self) -> None:
        for round_ in range(_MAX_ROUNDS):
            self._known.clear()
            grown = [self._grow(each, round_ >= _PATIENT_ROUNDS) for each in self._settings]
            if not any(grown):
                return
        self._known.clear()
        self._variables.clear()
        self._unset = ANY

    def _grow(self, node: nodes.Assign | nodes.For, widen: bool) -> bool:
        if isinstance(node, nodes.Assign):
            name, new = node.target.name, self.wrapped(node.value)
        else:
            name, new = node.counter.name, self._counted(node)
        old = self._variables.get(name, self._unset)
        low = old.low if new.low >= old.low else INT32_MIN if widen else new.low
        high = old.high if new.high <= old.high else INT32_MAX if widen else new.high
        self._variables[name] = Span(low, high)
        return (low, high) != old

    def _counted(self, loop: nodes.For) -> Span:
        first, last = self.wrapped(loop.first), self.wrapped(loop.last)
        return Span(first.low, max(first.high, last.high))

    def wrapped(self, node: nodes.Expression) -> Span:
        return self.of(node).wrapped()

    def of(self, node: nodes.Expression) -> Span:
        if node not in self._known:
            self._known[node] = self._compute(node)
        return self._known[node]

    def _operand(self, node: nodes.Expression) -> Span:
        span = self.of(node)
        return ANY if span.is_huge else span

    def _compute(self, node: nodes.Expression) -> Span:
        match node:
            case nodes.Number():
                return Span(node.value, node.value)
            case nodes.Variable() if node in self._loops:
                return self._counted(self._loops[node])
            case nodes.Variable():
                return self._variables.get(node.name, self._unset)
            case nodes.Unary(operator="not"):
                return _TRUTH
            case nodes.Unary():
                low, high = self._operand(node.operand)
                return Span(-high, -low) if node.operator == "-" else Span(~high, ~low)
            case nodes.Binary(operator="+" | "-" | "*" | "bitand" | "bitor" | "bitxor"):
                return _combine(node.operator, self._operand(node.left), self._operand(node.right))
            case nodes.Binary(operator="shl" | "shr", right=nodes.Number(value=count)):
                return _shift(node.operator, self._operand(node.left), count)
            case nodes.Binary(operator="/" | "mod"):
                return _divide(node.operator, self.wrapped(node.left), self.wrapped(node.right))
            case nodes.Binary():
                return ANY if node.operator in ("^", "shl", "shr") else _TRUTH
            case nodes.Call(name="random"):
                low, high = self.wrapped(node.arguments[0])
                return Span(min(low, 0), max(high, 0))
            case nodes.Call() if node.name in _COUNTING_FUNCTIONS:
                return _COUNT
            case nodes.Call() if node.name in _TRUTH_FUNCTIONS:
                return _TRUTH
        return ANY


def _combine(operator: str, left: Span, right: Span) -> Span:
    if operator == "+":
        return Span(left.low + right.low, left.high + right.high)
    if operator == "-":
        return Span(left.low - right.high, left.high - right.low)
    if operator == "*":
        corners = [a * b for a in left for b in right]
        return Span(min(corners), max(corners))
    masks = [each.high for each in (left, right) if each.low >= 0]
    if operator == "bitand" and masks:
        return Span(0, min(masks))
    limit = 1 << max(left.bits, right.bits)
    return Span(0 if len(masks) == 2 else -limit, limit - 1)


def _shift(operator: str, value: Span, count: int) -> Span:
    if not 0 <= count < 32:
        return _ZERO
    if operator == "shl":
        return Span(value.low << count, value.high << count)
    return Span(0, (value.high if value.fits and value.low >= 0 else 0xFFFFFFFF) >> count)


def _divide(operator: str, dividend: Span, divisor: Span) -> Span:
    if operator == "mod":
        largest = max(divisor.high, -divisor.low, 1) - 1
        return Span(-largest if dividend.low < 0 else 0, largest)
    if divisor.low < 0:
        largest = max(dividend.high, -dividend.low)
        return Span(-largest, largest).wrapped()
    least = max(divisor.low, 1)
    return Span(min(dividend.low // least, 0), max(dividend.high // least, 0))
