"""What only the Turbo dialect has: its arithmetic, its formats, and its named operations."""

from scriptlangs.core import intervals
from scriptlangs.pascal.lowering import form
from scriptlangs.pascal.lowering.context import Context
from scriptlangs.pascal.lowering.conversions import convert
from scriptlangs.pascal.lowering.form import Value, apply, bounded
from scriptlangs.pascal.lowering.ordinals import combine, fit
from scriptlangs.pascal.model import tree, types
from scriptlangs.pascal.model.types import ANY_STRING, BOOLEAN, Ordinal, Type

_BITWISE = {"and": "&", "or": "|", "xor": "^"}


def narrow(context: Context, at: int, value: Value, type: Ordinal) -> Value:
    """An overflow wraps, unless it stands under `{$Q+}`."""
    if at in context.switches.overflowing and not intervals.lies_in(value.bounds, type.extent):
        return bounded(form.Narrow(at, type, value, traps=True), type.extent)
    return fit(at, value, type, checked=False)


def integer_operation(context: Context, node: tree.Binary, left: Value, right: Value) -> Value:
    at, symbol, type = node.at, node.operator, node.type
    assert isinstance(type, Ordinal)
    if symbol == "mod":
        most = min(intervals.magnitude(left.bounds), max(intervals.magnitude(right.bounds) - 1, 0))
        exact = bounded(apply(at, type, "rem", left, right), (-most * (left.bounds[0] < 0), most))
    elif symbol in ("shl", "shr"):
        count = _masked(at, right, 8 * type.size - 1)
        left = _masked(at, left, 256**type.size - 1) if symbol == "shr" else left
        return fit(
            at, combine(at, left, "<<" if symbol == "shl" else ">>", count), type, checked=False
        )
    elif symbol == "div":
        exact = combine(at, left, "/", right, "div")
    else:
        exact = combine(at, left, _BITWISE.get(symbol, symbol), right)
    return narrow(context, at, exact, type)


def _masked(at: int, value: Value, mask: int) -> Value:
    is_inside = intervals.lies_in(value.bounds, (0, mask))
    return value if is_inside else combine(at, value, "&", form.number(at, mask))


def unary(context: Context, at: int, symbol: str, operand: Value, type: Ordinal) -> Value:
    if symbol == "not":
        inverted = bounded(apply(at, type, "~", operand), intervals.inverted(operand.bounds))
        return fit(at, inverted, type, checked=False)
    negated = bounded(apply(at, type, "negate", operand), intervals.negated(operand.bounds))
    return narrow(context, at, negated, type) if symbol == "-" else operand


def real_operation(context: Context, node: tree.Binary, left: Value, right: Value) -> Value:
    symbol = node.operator
    return _real(context, apply(node.at, node.type, symbol, left, right), symbol == "*")


def _real(context: Context, result: Value, is_product: bool) -> Value:
    if result.type is types.SINGLE:
        return apply(result.at, result.type, "checks.to_single", result)
    # Only `math` has infinities that a program can start from.
    if is_product and "unit math" not in context.uses:
        return form.check(result, "finite", "checks.real_overflow")
    return result


def function(context: Context, at: int, name: str, argument: Value, type: Type) -> Value:
    """`abs`, `sqr`, `succ` or `pred`."""
    if not isinstance(type, Ordinal):
        return _real(context, apply(at, type, name, argument), is_product=True)
    if name in ("abs", "sqr"):
        most = intervals.magnitude(argument.bounds) ** (2 if name == "sqr" else 1)
        return fit(at, bounded(apply(at, type, name, argument), (0, most)), type, checked=False)
    moved = combine(at, argument, "+" if name == "succ" else "-", form.number(at, 1))
    return stepped(context, at, moved, type)


def stepped(context: Context, at: int, moved: Value, type: Ordinal) -> Value:
    """Only 64 bits can overflow; a smaller type is left by its range."""
    moved = narrow(context, at, moved, type) if type.size == 8 else moved
    return fit(at, moved, type, context.is_checked(at))


def cast(at: int, value: Value, type: Type) -> Value:
    assert isinstance(type, Ordinal)
    if types.is_boolean(type):
        return apply(at, BOOLEAN, "<>", value, form.number(at, 0))
    return fit(at, value, type, checked=False)


def formatted(
    at: int, value: Value, type: Type, width: Value | None, digits: Value | None
) -> Value:
    """Nothing is padded unless it has a width, and nothing is cut."""
    if isinstance(type, types.Real):
        return apply(at, ANY_STRING, "turbo.reals.formatted", value, type.size, width, digits)
    if types.is_boolean(type):
        true, false = (form.constant(at, ANY_STRING, word) for word in (b"TRUE", b"FALSE"))
        value = apply(at, ANY_STRING, "choose", value, true, false)
    elif types.is_integer(type):
        value = apply(at, ANY_STRING, "decimal", value)
    elif types.is_char(type):
        value = convert(at, value, type, ANY_STRING, checked=False)
    elif isinstance(type, Ordinal):
        return apply(at, ANY_STRING, "turbo.operators.name_of", value, type, width or 0)
    return apply(at, ANY_STRING, "pad", value, width) if width and width.bounds[1] > 0 else value
