"""Works out the values that each number can take, so that most arithmetic needs no 32-bit check.

Addition, multiplication and the bitwise operators give the right low 32 bits whatever lies above
them, so generated code wraps only where a number is stored or looked at. An interval bounds the
Python integer before that.
"""

from scriptlangs.core import intervals
from scriptlangs.core.integers import INT32_MAX, INT32_MIN
from scriptlangs.core.intervals import Interval
from scriptlangs.core.syntax.nodes import Node, children
from scriptlangs.pil import nodes

# Python's operators for those whose low 32 bits depend only on the low 32 bits of the operands.
MODULAR = {"+": "+", "-": "-", "*": "*", "bitand": "&", "bitor": "|", "bitxor": "^"}

# Variables that still grow after this many rounds are taken to grow for ever.
_PATIENT_ROUNDS = 4
_MAX_ROUNDS = 12

_ANY, _UNSIGNED = (INT32_MIN, INT32_MAX), (0, 2**32 - 1)
_ZERO, _TRUTH, _COUNT = (0, 0), (0, 1), (0, INT32_MAX)
_COUNTING_FUNCTIONS = ("strlen", "strpos", "nickcount", "snickcount")
_TRUTH_FUNCTIONS = ("fileexists", "fileread", "filewrite", "hasvoice", "isop", "strmatch")


def fits(bounds: Interval) -> bool:
    return intervals.lies_in(bounds, _ANY)


def is_natural(bounds: Interval) -> bool:
    """Whether the value fits and is not negative."""
    return intervals.lies_in(bounds, _COUNT)


def is_huge(bounds: Interval) -> bool:
    """Whether to wrap the value before computing on, which keeps the integers small."""
    return intervals.bits(bounds) > 64


def _wrapped(bounds: Interval) -> Interval:
    return bounds if fits(bounds) else _ANY


class Ranges:
    """A variable has one interval for the whole script: that of all the values it is ever given."""

    def __init__(self, script: nodes.Script, start_at_zero: bool) -> None:
        self._unset = _ZERO if start_at_zero else _ANY
        self._variables: dict[str, Interval] = {}
        self._known: dict[nodes.Expression, Interval] = {}
        self._settings: list[nodes.Assign | nodes.For] = []
        # The uses of a counter inside a loop that leaves it alone: they lie between its bounds.
        self._loops: dict[nodes.Variable, nodes.For] = {}
        self._collect(script, {})
        self._solve()

    def _collect(self, node: Node, loops: dict[str, nodes.For]) -> None:
        if isinstance(node, nodes.Variable):
            if node.name in loops:
                self._loops[node] = loops[node.name]
        elif isinstance(node, nodes.For):
            self._settings.append(node)
            self._collect(node.first, loops)
            self._collect(node.last, loops)
            if not node.body_sets_counter:
                loops[node.counter.name] = node
            self._collect(node.body, loops)
            loops.pop(node.counter.name, None)
        elif loops or not isinstance(node, nodes.Expression):
            if isinstance(node, nodes.Assign) and not node.target.is_string:
                self._settings.append(node)
            for child in children(node):
                self._collect(child, loops)

    def _solve(self) -> None:
        for round_ in range(_MAX_ROUNDS):
            self._known.clear()
            grown = [self._grow(each, round_ >= _PATIENT_ROUNDS) for each in self._settings]
            if not any(grown):
                return
        self._known.clear()
        self._variables.clear()
        self._unset = _ANY

    def _grow(self, node: nodes.Assign | nodes.For, widen: bool) -> bool:
        if isinstance(node, nodes.Assign):
            name, new = node.target.name, self.wrapped(node.value)
        else:
            name, new = node.counter.name, self._counted(node)
        old = self._variables.get(name, self._unset)
        low, high = intervals.hull(old, new)
        if widen:
            low, high = INT32_MIN if low < old[0] else low, INT32_MAX if high > old[1] else high
        self._variables[name] = low, high
        return (low, high) != old

    def _counted(self, loop: nodes.For) -> Interval:
        (low, high), (_, last) = self.wrapped(loop.first), self.wrapped(loop.last)
        return low, max(high, last)

    def wrapped(self, node: nodes.Expression) -> Interval:
        return _wrapped(self.of(node))

    def of(self, node: nodes.Expression) -> Interval:
        if node not in self._known:
            self._known[node] = self._compute(node)
        return self._known[node]

    def _operand(self, node: nodes.Expression) -> Interval:
        bounds = self.of(node)
        return _ANY if is_huge(bounds) else bounds

    def _compute(self, node: nodes.Expression) -> Interval:
        match node:
            case nodes.Number():
                return node.value, node.value
            case nodes.Variable() if node in self._loops:
                return self._counted(self._loops[node])
            case nodes.Variable():
                return self._variables.get(node.name, self._unset)
            case nodes.Unary(operator="not"):
                return _TRUTH
            case nodes.Unary():
                change = intervals.negated if node.operator == "-" else intervals.inverted
                return change(self._operand(node.operand))
            case nodes.Binary() if node.operator in MODULAR:
                left, right = self._operand(node.left), self._operand(node.right)
                return intervals.combine(left, MODULAR[node.operator], right)
            case nodes.Binary(operator="shl" | "shr", right=nodes.Number(value=count)):
                return _shift(node.operator, self._operand(node.left), count)
            case nodes.Binary(operator="/" | "mod"):
                return _divide(node.operator, self.wrapped(node.left), self.wrapped(node.right))
            case nodes.Binary():
                return _ANY if node.operator in ("^", "shl", "shr") else _TRUTH
            case nodes.Call(name="random"):
                return intervals.hull(self.wrapped(node.arguments[0]), _ZERO)
            case nodes.Call() if node.name in _COUNTING_FUNCTIONS:
                return _COUNT
            case nodes.Call() if node.name in _TRUTH_FUNCTIONS:
                return _TRUTH
        return _ANY


def _shift(operator: str, value: Interval, count: int) -> Interval:
    if not 0 <= count < 32:
        return _ZERO
    if operator == "shl":
        return intervals.combine(value, "<<", (count, count))
    return intervals.combine(value if is_natural(value) else _UNSIGNED, ">>", (count, count))


def _divide(operator: str, dividend: Interval, divisor: Interval) -> Interval:
    if operator == "/":
        return _wrapped(intervals.combine(dividend, "/", divisor))
    largest = max(intervals.magnitude(divisor) - 1, 0)
    return -largest if dividend[0] < 0 else 0, largest
