"""Arithmetic and comparisons. An ordinal is its low 64 bits, and its bounds tell the rest."""

from scriptlangs.core.intervals import Interval, lies_in, overlap
from scriptlangs.core.native import subset, values
from scriptlangs.core.native.module import instruction
from scriptlangs.core.native.values import BOOL, FLOAT, INT, Operand, Value, binary, negation
from scriptlangs.pascal.backends.native.lowering.parts import Values, operands_of
from scriptlangs.pascal.backends.native.runtime import wide
from scriptlangs.pascal.lowering import form
from scriptlangs.pascal.model import types

SIGNED, UNSIGNED = (-(1 << 63), (1 << 63) - 1), (0, (1 << 64) - 1)
_SIGNED_32, _UNSIGNED_32 = (-(1 << 31) + 1, (1 << 31) - 1), (0, (1 << 32) - 1)
COMPARISONS = {"=": "==", "<>": "!=", "<": "<", "<=": "<=", ">": ">", ">=": ">="}
_UNSIGNED_COMPARISONS = {"<": b"\x54", ">": b"\x56", "<=": b"\x58", ">=": b"\x5a"}
_EXTEND = {1: b"\xc2", 2: b"\xc3", 4: b"\xc4"}
_WIDE = {"+": wide.add, "-": wide.subtract, "*": wide.multiply}
# By whether it is the quotient, and whether it has a sign.
_DIVIDE_32 = {(True, True): b"\x6d\xac", (True, False): b"\x6e\xad"}
_DIVIDE_32 |= {(False, True): b"\x6f\xac", (False, False): b"\x70\xad"}


def bounds_of(node: form.Value) -> Interval:
    """A number from outside the program comes in 64 bits."""
    if node.type is types.ANY_INTEGER and not isinstance(node, form.Check):
        is_unsigned = isinstance(node, form.Apply) and node.operation == "file.read_unsigned"
        return UNSIGNED if is_unsigned else SIGNED
    return node.bounds


def is_unsigned(node: form.Value) -> bool:
    """Whether its top bit may be no sign."""
    return bounds_of(node)[0] >= 0 and bounds_of(node)[1] > SIGNED[1]


def _after(operand: Operand, code: bytes, type: values.Type = INT) -> Value:
    return Value(type, values.lift(operand).code + code)


def _word(operand: Operand) -> Value:
    return values.coerce(operand, INT)


def as_integer(word: Operand) -> tuple[Operand, Operand]:
    """The halves of the low 32 bits, with their sign."""
    low = _after(_word(word), _EXTEND[4])
    return low, binary(low, ">>", 63)


class Numbers:
    def __init__(self, expressions: Values) -> None:
        self._values = expressions
        self._frame = expressions.frame
        self._trusts = expressions.frame.unit.plan.trusts_types

    def _both(self, node: form.Apply, as_reals: bool = False) -> tuple[Operand, Operand]:
        left, right = operands_of(node)
        take = self._values.real if as_reals else self._values.value
        first = take(left)
        return (first if isinstance(right, form.Constant) else self._frame.atom(first)), take(right)

    def as_real(self, node: form.Value) -> Operand:
        value = self._values.value(node)
        if isinstance(value, int):
            return float(value)
        if isinstance(value, float) or value.type is FLOAT:
            return value
        return _after(_word(value), b"\xba" if is_unsigned(node) else b"\xb9", FLOAT)

    def on_reals(self, node: form.Apply) -> Operand:
        frame, name = self._frame, node.operation
        if len(node.operands) == 1:
            value = frame.atom(self._values.real(operands_of(node)[0]))
            if name == "sqr":
                return binary(values.lift(value), "*", value)
            return _after(value, {"negate": b"\x9a", "abs": b"\x99", "real": b""}[name], FLOAT)
        left, right = self._both(node, as_reals=True)
        if name == "/":
            left, right = frame.code.atom(left), frame.atom(right)
            frame.refuse(binary(right, "==", 0.0), node, binary(left, "!=", 0.0))
        return binary(values.lift(left), name, right)

    def on_ordinals(self, node: form.Apply) -> Operand:
        frame, name = self._frame, node.operation
        if len(node.operands) == 1:
            operand = operands_of(node)[0]
            value = frame.atom(self._values.value(operand))
            if name == "abs":
                if bounds_of(operand)[0] >= 0 and self._trusts:
                    return value
                return instruction(
                    subset.select, binary(0, "-", value), value, binary(value, "<", 0)
                )
            if name == "sqr":
                return binary(value, "*", value)
            return binary(0, "-", value) if name == "negate" else binary(value, "^", -1)
        left, right = self._both(node)
        if name in ("div", "mod", "rem"):
            return self._division(node, frame.atom(left), frame.atom(right))
        if name == ">>" and is_unsigned(operands_of(node)[0]):
            return instruction(subset.shift_right, left, right)
        return binary(left, name, right)

    def _division(self, node: form.Apply, left: Operand, right: Operand) -> Operand:
        frame, is_quotient = self._frame, node.operation == "div"
        above, below = map(bounds_of, operands_of(node))
        if not self._trusts:
            above, below = SIGNED, (right, right) if isinstance(right, int) else SIGNED
        if below[0] <= 0 <= below[1]:
            frame.refuse(binary(right, "==", 0), node)
        if node.operation == "mod" and isinstance(right, int) and right.bit_count() == 1:
            return binary(left, "&", right - 1)
        has_sign = above[0] < 0 or below[0] < 0
        small = _SIGNED_32 if has_sign else _UNSIGNED_32
        if lies_in(above, (small[0] - (below[0] >= 0), small[1])) and lies_in(below, small):
            code = values.narrowed(_word(left)) + values.narrowed(_word(right))
            result: Operand = Value(INT, code + _DIVIDE_32[is_quotient, has_sign])
        elif not has_sign:
            chosen = subset.unsigned_quotient if is_quotient else subset.unsigned_remainder
            result = instruction(chosen, left, right)
        else:
            result = binary(_word(left), "//" if is_quotient else "%", right)
        if is_quotient and above[0] == SIGNED[0] and below[0] <= -1 <= below[1]:  # it would trap
            return frame.code.choice(binary(right, "==", -1), _word(binary(0, "-", left)), result)
        if node.operation != "mod" or not has_sign:
            return result
        result = frame.atom(result)
        return binary(result, "+", binary(binary(result, ">>", 63), "&", right))

    def compare(self, node: form.Apply) -> Operand:
        sign, (first, second) = COMPARISONS[node.operation], operands_of(node)
        if isinstance(first.type, types.Real) or isinstance(second.type, types.Real):
            left, right = self._both(node, as_reals=True)
            return binary(left, sign, right)
        if not (is_unsigned(first) or is_unsigned(second)):
            left, right = self._both(node)
            return binary(left, sign, right)
        if bounds_of(first)[0] >= 0 and bounds_of(second)[0] >= 0:
            left, right = map(_word, self._both(node))
            if sign not in _UNSIGNED_COMPARISONS:
                return Value(BOOL, left.code + right.code + (b"\x51" if sign == "==" else b"\x52"))
            return Value(BOOL, left.code + right.code + _UNSIGNED_COMPARISONS[sign])
        left, right = self.exact(first), self.exact(second)
        less, greater = (
            self._frame.call(wide.is_less, *it) for it in ((left, right), (right, left))
        )
        return binary(binary(_word(greater), "-", less), sign, 0)

    def exact(self, node: form.Value) -> tuple[Operand, Operand]:
        """The low and the high half of its 128 bits."""
        frame, bounds = self._frame, bounds_of(node)
        is_wide = not (lies_in(bounds, SIGNED) or lies_in(bounds, UNSIGNED))
        if is_wide and isinstance(node, form.Apply):
            operands = operands_of(node)
            if node.operation == "negate":
                return frame.parts(frame.call(wide.subtract, (0, 0), self.exact(operands[0])))
            if node.operation in _WIDE:
                return frame.parts(frame.call(_WIDE[node.operation], *map(self.exact, operands)))
        low = frame.code.atom(_word(self._values.value(node)))
        return low, 0 if bounds[0] >= 0 else frame.atom(binary(low, ">>", 63))

    def within(self, node: form.Value, limits: Interval) -> tuple[Operand, Operand, Operand]:
        """The halves of its value, and whether that lies outside the limits.

        Without a high half, the low one has yet to be wrapped around if it lies outside.
        """
        frame, bounds = self._frame, bounds_of(node)
        if not any(lies_in(bounds, each) for each in (SIGNED, UNSIGNED)):
            value = self.exact(node)
            low, high = [(each & UNSIGNED[1], each >> 64) for each in limits]
            is_outside = values.either(
                frame.call(wide.is_less, value, low), frame.call(wide.is_less, high, value)
            )
            return *value, is_outside
        if isinstance(node, form.Narrow) and not node.traps and node.type is types.INTEGER:
            # One test does for wrapping around and for the range.
            (least, most), exact = overlap(limits, bounds), self._values.value(node.operand)
            offset = frame.code.atom(binary(binary(exact, "-", least), "&", _UNSIGNED_32[1]))
            word = frame.atom(binary(offset, "+", least))
            return (
                word,
                None,
                instruction(subset.below, most - least, offset) if least <= most else True,
            )
        word = frame.atom(self._values.value(node))
        view = UNSIGNED if is_unsigned(node) else SIGNED
        least, most = max(limits[0], view[0]), min(limits[1], view[1])
        top = 0 if view is UNSIGNED else binary(word, ">>", 63)
        if isinstance(word, int) or least > most:
            return word, top, least > most or not least <= word <= most
        return word, top, instruction(subset.below, most - least, binary(word, "-", least))

    def narrow(self, node: form.Narrow) -> Operand:
        frame, type = self._frame, node.type
        assert isinstance(type, types.Ordinal)
        if node.traps:
            low, high, is_outside = self.within(node.operand, type.extent)
            frame.refuse(is_outside, node, low, high)
            return low
        value, (least, most) = self._values.value(node.operand), type.extent
        if type is types.MIXED:
            value = frame.atom(value)
            fits = instruction(subset.below, binary(value, "-", least), most - least + 1)
            return instruction(subset.select, value, binary(value, "&", most), fits)
        if isinstance(value, int):
            return type.wrapped(value)
        if type.size == 8:
            return value
        return _after(_word(value), _EXTEND[type.size]) if least else binary(value, "&", most)

    def is_infinite(self, value: Operand) -> Operand:
        """Also if it is no number."""
        return negation(binary(_after(value, b"\x99", FLOAT), "<", float("inf")))
