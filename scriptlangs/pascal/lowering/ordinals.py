"""Arithmetic on ordinals. Each value carries its bounds, so that needless checks are left out."""

from scriptlangs.core import intervals
from scriptlangs.core.intervals import Interval, lies_in, overlap
from scriptlangs.pascal.lowering import form
from scriptlangs.pascal.lowering.form import Operand, Value, bounded
from scriptlangs.pascal.model.types import CHAR, INTEGER, MIXED, Ordinal

_BITWISE = {"and": "&", "or": "|", "xor": "^"}
# An exact value that may be larger than this is wrapped before any more is done with it.
_HUGE = 1 << 96


def within(at: int, value: Value, limits: Interval, fault: str, *details: Operand) -> Value:
    if lies_in(value.bounds, limits):
        return value
    checked = form.Check(at, value.type, value, "range", fault, details, limits)
    return bounded(checked, overlap(value.bounds, limits))


def fit(at: int, value: Value, type: Ordinal, checked: bool, what: str = "the value") -> Value:
    """The value as one of `type`. Unchecked, a sized integer keeps its low bits."""
    if checked:
        return within(at, value, (type.low, type.high), "checks.out_of_range", type, what)
    if lies_in(value.bounds, type.extent):
        return value
    if type.extent[1] - type.extent[0] == 256**type.size - 1:
        value = form.Narrow(at, type, value, traps=False)
    return bounded(value, type.extent)


def combine(at: int, left: Value, symbol: str, right: Value, operation: str = "") -> Value:
    bounds = intervals.combine(left.bounds, symbol, right.bounds)
    return bounded(form.Apply(at, INTEGER, operation or symbol, (left, right)), bounds)


class Ordinals:
    """What depends on the dialect: overflow is an error in the standard, and wraps in Irie."""

    def __init__(self, iso: bool) -> None:
        self._iso = iso

    def range_of(self, type: Ordinal) -> Interval:
        return (max(type.low, -INTEGER.high), type.high) if self._iso else type.extent

    def narrow(self, at: int, value: Value, type: Ordinal) -> Value:
        limits = self.range_of(type)
        if lies_in(value.bounds, limits):
            return value
        bounds = overlap(value.bounds, limits) if self._iso else limits
        return bounded(form.Narrow(at, type, value, self._iso), bounds)

    def unary(self, at: int, symbol: str, operand: Value, type: Ordinal) -> Value:
        if symbol == "+":
            return operand
        name, bounds = (
            ("~", intervals.inverted) if symbol == "not" else ("negate", intervals.negated)
        )
        return self.narrow(
            at, bounded(form.apply(at, type, name, operand), bounds(operand.bounds)), type
        )

    def binary(self, at: int, left: Value, symbol: str, right: Value, type: Ordinal) -> Value:
        if symbol in ("+", "-", "*"):
            exact = combine(at, _unwrapped(left, type), symbol, _unwrapped(right, type))
        elif symbol == "div":
            exact = combine(at, left, "/", right, "div")
        elif symbol == "mod":
            most = right.bounds[1]
            divisor = within(at, right, (1, most), "checks.bad_modulus")
            exact = bounded(form.apply(at, type, "mod", left, divisor), (0, max(most - 1, 0)))
        elif symbol in _BITWISE:
            exact = combine(at, left, _BITWISE[symbol], right)
        else:
            least, most = (min(max(bound, 0), 32) for bound in right.bounds)
            count = bounded(within(at, right, (0, 32), "checks.shift_count"), (least, most))
            exact = combine(at, left, "<<" if symbol == "shl" else ">>", count)
        return self.narrow(at, exact, type)

    def function(self, at: int, name: str, argument: Value, type: Ordinal, checked: bool) -> Value:
        """`ord`, `chr`, `abs`, `sqr`, `succ` or `pred`."""
        if name == "ord":
            return argument
        if name == "chr":
            return within(at, argument, (CHAR.low, CHAR.high), "checks.no_character")
        if name in ("abs", "sqr"):
            most = intervals.magnitude(argument.bounds) ** (2 if name == "sqr" else 1)
            return self.narrow(at, bounded(form.apply(at, type, name, argument), (0, most)), type)
        moved = combine(at, argument, "+" if name == "succ" else "-", form.number(at, 1))
        if not checked:
            return fit(at, moved, type, checked=False)
        return within(at, moved, self.range_of(type), "checks.no_neighbour", type)


def _unwrapped(value: Value, type: Ordinal) -> Value:
    """Wrapping around commutes with `+`, `-` and `*`, so a chain of them wraps once."""
    if isinstance(value, form.Narrow) and value.type is type is not MIXED and not value.traps:
        low, high = value.operand.bounds
        return value.operand if high - low <= _HUGE else value
    return value
