"""The Turbo dialect's types of literals and of arithmetic, and its constant expressions."""

import math
import operator
import struct
from collections.abc import Callable
from functools import lru_cache

from scriptlangs.core.integers import divide, remainder
from scriptlangs.pascal.checker import values
from scriptlangs.pascal.model import tree, types
from scriptlangs.pascal.model.symbols import Literal
from scriptlangs.pascal.model.tree import Expression, integer_in
from scriptlangs.pascal.model.turbo import (
    BYTE,
    CARDINAL,
    EXTENDED,
    INT64,
    LONGINT,
    QWORD,
    SHORT_STRING,
    SHORTINT,
    SMALLINT,
    WORD,
    smallest_for,
)
from scriptlangs.pascal.model.types import INTEGER, Ordinal, Real, Type

_OPERATIONS: dict[str, Callable[..., Literal]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "div": divide,
    "/": lambda above, below: above / below if below else above * math.inf,
    "mod": remainder, "and": operator.and_, "or": operator.or_, "xor": operator.xor,
    "shl": lambda value, count: INT64.wrapped(value << count % 64),
    "shr": lambda value, count: value % 2**64 >> count % 64,
    "=": operator.eq, "<>": operator.ne, "<": operator.lt, "<=": operator.le, ">": operator.gt,
    ">=": operator.ge, "in": lambda member, members: member in members,
}  # fmt: skip
_ON_SETS: dict[str, Callable[..., Literal]] = {
    "+": operator.or_,
    "*": operator.and_,
    "><": operator.xor,
}
# The routines of `system` that a constant expression may call.
FUNCTIONS: dict[str, Callable[..., Literal]] = {
    "sqrt": math.sqrt, "sin": math.sin, "cos": math.cos, "arctan": math.atan, "exp": math.exp,
    "ln": math.log, "trunc": math.trunc, "round": round, "pi": lambda: math.pi,
    "int": lambda value: float(math.trunc(value)), "frac": lambda value: math.modf(value)[0],
}  # fmt: skip
_MAX_MEMBERS = 256
_LITERAL_TYPES = SHORTINT, BYTE, SMALLINT, WORD, LONGINT, CARDINAL, INT64, QWORD


def literal(at: int, value: Literal) -> tree.Constant:
    """A real has the smallest type that holds it exactly, which its decimals mostly deny it."""
    if isinstance(value, float):
        is_single = abs(value) < 1e38 and _as_single(value) == value
        return tree.Constant(at, types.SINGLE if is_single else EXTENDED, value)
    if isinstance(value, int) and not INTEGER.low <= value <= INTEGER.high:
        return tree.Constant(at, _type_for(value, value), value)
    return values.literal(at, value)


def _as_single(value: float) -> float:
    return float(struct.unpack("<f", struct.pack("<f", value))[0])


@lru_cache(maxsize=256)
def _type_for(low: int, high: int) -> Ordinal:
    return next((it for it in _LITERAL_TYPES if it.low <= low and high <= it.high), INT64)


def sized(node: Expression) -> Ordinal:
    """The one of the eight integer types as which a value takes part in arithmetic."""
    assert isinstance(node.type, Ordinal)
    if node.type is INTEGER and (value := integer_in(node)) is not None:
        return _type_for(value, value)
    return smallest_for(*node.type.extent) or INT64


def number_result(node: tree.Binary) -> Type:
    """The type of an operation on two numbers."""
    left, right, symbol = node.left, node.right, node.operator
    if not (isinstance(left.type, Ordinal) and isinstance(right.type, Ordinal)):
        return max(
            (it for it in (left.type, right.type) if isinstance(it, Real)), key=lambda it: it.size
        )
    if symbol == "/":
        return types.REAL
    one, other = both = sized(left), sized(right)
    are_unsigned = one.low == other.low == 0
    if symbol in ("shl", "shr"):
        return one if one.size == 8 else LONGINT if one.low else CARDINAL
    if symbol in ("div", "mod"):
        return QWORD if QWORD in both and _is_natural(left) and _is_natural(right) else INT64
    if QWORD in both and (INT64 not in both or symbol == "and"):
        return QWORD
    if symbol in ("+", "-", "*"):
        return QWORD if are_unsigned and symbol != "-" else INT64
    if symbol == "and" and CARDINAL in both and INT64 not in both:
        return CARDINAL
    if symbol == "and" or bool(one.low) == bool(other.low):
        return _type_for(min(one.low, other.low), max(one.high, other.high))
    return INT64


def _is_natural(node: Expression) -> bool:
    return (sized(node).low if (value := integer_in(node)) is None else value) >= 0


def fit_operands(node: tree.Binary) -> None:
    """A `qword` is divided by, or compared with, what may be negative in one common type."""
    both = sized(node.left), sized(node.right)
    if QWORD in both and not (_is_natural(node.left) and _is_natural(node.right)):
        type = INT64 if INT64 in both or node.operator in ("div", "mod") else QWORD
        node.left, node.right = (tree.Cast(it.at, type, it) for it in (node.left, node.right))


def folded(node: Expression) -> Expression:
    """A constant in its place, if its operands are constants and it does not fail."""
    try:
        value = _value_of(node)
        if node.type is types.SINGLE and isinstance(value, float):
            value = _as_single(value)
    except (ArithmeticError, ValueError, TypeError):
        return node
    if value is None:
        return node
    if isinstance(node, tree.Binary | tree.Unary) and types.is_integer(node.type):
        assert isinstance(value, int)
        return literal(
            node.at, int(value) if INT64.low <= value <= QWORD.high else INT64.wrapped(value)
        )
    return tree.Constant(node.at, node.type, value)


def _value_of(node: Expression) -> Literal:
    """Raises `TypeError` where an operand is not known."""
    match node:
        case tree.Constant():
            return node.value
        case tree.Convert() | tree.Cast():
            return _converted(_known(node.operand), node.operand.type, node.type)
        case tree.Unary():
            value = _known(node.operand)
            if node.operator == "not":
                return not value if types.is_boolean(node.type) else _OPERATIONS["xor"](value, -1)
            return value if node.operator == "+" else _OPERATIONS["*"](value, -1)
        case tree.Binary():
            on_sets = _ON_SETS if isinstance(node.type, types.Set) else {}
            operation = on_sets.get(node.operator) or _OPERATIONS[node.operator]
            return operation(_known(node.left), _known(node.right))
        case tree.SetConstructor():
            ends = [(integer_in(each[0]), integer_in(each[-1])) for each in node.members]
            spans = [
                range(low, high + 1) for low, high in ends if low is not None and high is not None
            ]
            is_small = len(spans) == len(ends) and all(len(each) <= _MAX_MEMBERS for each in spans)
            return frozenset().union(*spans) if is_small else None
    return None


def _known(node: Expression) -> Literal:
    is_shallow = isinstance(node, tree.Constant | tree.Convert | tree.SetConstructor)
    if not is_shallow or (value := _value_of(node)) is None:
        raise TypeError
    return value


def _converted(value: Literal, source: Type, target: Type) -> Literal:
    if isinstance(value, int) and isinstance(target, Ordinal):
        return bool(value) if types.is_boolean(target) else target.wrapped(value)
    if isinstance(value, int) and isinstance(target, types.String):
        return bytes([value])
    if isinstance(value, int | float) and isinstance(target, Real):
        return float(value)
    if isinstance(value, bytes) and isinstance(target, types.String):
        return value[: target.capacity]
    return value if isinstance(source, types.Set) else None


def call(name: str, arguments: list[Expression]) -> Literal:
    """The value of a call of a routine of `system`, if it can be known."""
    try:
        return FUNCTIONS[name](*map(_known, arguments)) if name in FUNCTIONS else None
    except (ArithmeticError, ValueError, TypeError):
        return None


def unary(at: int, symbol: str, operand: Expression) -> Expression:
    """`not` keeps the size of its operand, and a sign makes 64 bits of it."""
    type = operand.type
    if types.is_integer(type):
        type = INT64 if symbol == "-" else sized(operand)
    return folded(tree.Unary(at, type, symbol, operand))


def shortened(joined: tree.Binary, *operands: Expression) -> Expression:
    """Short strings that are joined give a short string. A chain of them is cut once."""
    if any(
        isinstance(each.type, types.String)
        and each.type.capacity > SHORT_STRING.capacity
        and not isinstance(each, tree.Constant)
        for each in operands
    ):
        return joined
    first = operands[0]
    if isinstance(first, tree.Convert) and isinstance(first.operand, tree.Binary):
        joined.left = first.operand if first.type is SHORT_STRING else joined.left
    return values.convert(joined, SHORT_STRING)
