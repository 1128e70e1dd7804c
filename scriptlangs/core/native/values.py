"""Typed expressions. An operand is a `Value`, or any Python object that is known while building.

Operators on known operands give known results, so code that a setting turns off is never built.
"""

import operator
from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from struct import pack
from typing import Annotated, Any, NamedTuple, NoReturn, get_args, get_origin

from scriptlangs.core.integers import divide, remainder
from scriptlangs.core.native import encoding as wasm

Operand = Any


class Vector:
    """Sixteen bytes."""

    def __and__(self, other: "Vector") -> "Vector": ...
    def __or__(self, other: "Vector") -> "Vector": ...
    def __xor__(self, other: "Vector") -> "Vector": ...
    def __invert__(self) -> "Vector": ...


class Record:
    """A subclass lays its annotated fields out in memory. An instance stands for an address."""

    def __init__(self, address: int) -> None:
        self.address = address


# A field of four bytes, for an address or a size.
U32 = Annotated[int, 4]


class Type:
    """A struct is a tuple of `members`, held in as many scalars. A record is one address."""

    def __init__(
        self,
        name: str,
        scalars: bytes,
        members: "dict[str, Type] | None" = None,
        record: Any = None,
    ) -> None:
        self.name = name
        self.scalars = scalars
        self.members = members
        self.record = record


NOTHING = Type("None", b"")
NEVER = Type("NoReturn", b"")
INT = Type("int", wasm.I64)
BOOL = Type("bool", wasm.I32)
FLOAT = Type("float", wasm.F64)
VECTOR = Type("Vector", wasm.V128)
_BASIC = {None: NOTHING, NoReturn: NEVER, int: INT, bool: BOOL, float: FLOAT, Vector: VECTOR}


@cache
def type_of(annotation: Any) -> Type | None:
    """None for an annotation whose values exist only while building."""
    if annotation in _BASIC:
        return _BASIC[annotation]
    if get_origin(annotation) is Annotated:
        return None if "known" in annotation.__metadata__ else type_of(annotation.__origin__)
    if get_origin(annotation) is tuple:
        fields = {str(index): each for index, each in enumerate(get_args(annotation))}
    elif isinstance(annotation, type) and issubclass(annotation, Record):
        return Type(annotation.__name__, wasm.I64, record=annotation)
    elif isinstance(annotation, type) and issubclass(annotation, tuple):
        fields = annotation.__annotations__
    else:
        return None
    members = {name: found for name, each in fields.items() if (found := type_of(each))}
    return struct_type(annotation.__name__, members) if len(members) == len(fields) else None


def struct_type(name: str, members: dict[str, Type]) -> Type:
    return Type(name, b"".join([each.scalars for each in members.values()]), members)


class Field(NamedTuple):
    type: Type
    offset: int
    size: int


@cache
def layout(record: Any) -> dict[str, Field]:
    fields, offset = {}, 0
    for name, annotation in record.__annotations__.items():
        kind = type_of(annotation)
        assert kind, f"{record.__name__}.{name} cannot be stored"
        fields[name] = Field(kind, offset, 4 if annotation == U32 else 8 * len(kind.scalars))
        offset += fields[name].size
    return fields


def size_of(record: Any) -> int:
    return sum([field.size for field in layout(record).values()])


class Value:
    """`code` pushes it. Unless it `is_atom`, that must run exactly once, and in its turn.

    A struct may also have its members apart, as `parts`. `local` numbers a variable.
    """

    __slots__ = ("code", "is_atom", "is_pure", "known", "local", "parts", "type")

    def __init__(self, type: Type, code: bytes, is_pure: bool = False) -> None:
        self.type = type
        self.code = code
        self.is_pure = is_pure  # it need not run if its result is not wanted
        self.is_atom = False
        self.known: int | None = None
        self.local: int | None = None
        self.parts: Sequence[Value] | None = None


@lru_cache(4096, typed=True)
def constant(number: int, type: Type = INT) -> Value:
    wrapped = (number + (1 << 63)) % (1 << 64) - (1 << 63)
    opcode = wasm.CONSTANT_32 if type is BOOL else wasm.CONSTANT_64
    value = Value(type, opcode + wasm.signed(wrapped), True)
    value.is_atom, value.known = True, number
    return value


def real(number: float) -> Value:
    value = Value(FLOAT, wasm.CONSTANT_FLOAT + pack("<d", number), True)
    value.is_atom = True
    return value


def struct(type: Type, parts: Sequence[Operand]) -> Value:
    assert type.members
    typed = [coerce(*pair) for pair in zip(parts, type.members.values(), strict=True)]
    value = Value(type, b"".join([each.code for each in typed]), all(p.is_pure for p in typed))
    value.is_atom, value.parts = all(each.is_atom for each in typed), typed
    return value


def scalars_of(atoms: Sequence[Value]) -> list[Value]:
    return [one for each in atoms for one in (scalars_of(each.parts) if each.parts else [each])]


def lift(operand: Operand) -> Value:
    if isinstance(operand, Value):
        return operand
    if isinstance(operand, int):
        return constant(int(operand), BOOL if isinstance(operand, bool) else INT)
    if isinstance(operand, float):
        return real(operand)
    if not isinstance(operand, tuple):
        raise TypeError(f"{operand!r} has no value at run time")
    parts = list(map(lift, operand))
    kind: Any = type(operand)
    members = {str(index): each.type for index, each in enumerate(parts)}
    return struct((kind is not tuple and type_of(kind)) or struct_type("tuple", members), parts)


def lower(value: Value) -> Operand:
    """The Python number, if the value is a known one."""
    if value.known is None or value.type.record:
        return value
    return bool(value.known) if value.type is BOOL else value.known


def coerce(operand: Operand, type: Type) -> Value:
    if isinstance(operand, Value) and operand.type is type:
        return operand
    if isinstance(operand, tuple):
        return struct(type, operand)
    value = lift(operand)
    if value.type is BOOL and type is INT:
        return Value(INT, value.code + wasm.WIDEN) if value.known is None else constant(value.known)
    if type is FLOAT and value.known is not None:
        return real(value.known)
    if value.type is not type and not (type.members and value.type.scalars == type.scalars):
        raise TypeError(f"expected {type.name}, found {value.type.name}")
    if value.type is type:
        return value
    return struct(type, value.parts) if value.parts else Value(type, value.code)


def retyped(operand: Operand, type: Type) -> Value:
    """An address as a record, or the other way round."""
    old = lift(operand)
    new = Value(type, old.code, old.is_pure)
    new.is_atom, new.known, new.local = old.is_atom, old.known, old.local
    return new


def narrowed(operand: Operand) -> bytes:
    """Pushes the low 32 bits."""
    value = lift(operand)
    if value.known is not None:
        return wasm.CONSTANT_32 + wasm.signed((value.known + (1 << 31)) % (1 << 32) - (1 << 31))
    return value.code if value.type is BOOL else value.code + wasm.NARROW


def truth(operand: Operand) -> Operand:
    if not isinstance(operand, Value):
        return bool(operand)
    if operand.known is not None:
        return bool(operand.known)
    if operand.type is BOOL:
        return operand
    assert operand.type.scalars == wasm.I64, f"a {operand.type.name} is neither true nor false"
    return Value(BOOL, operand.code + wasm.IS_ZERO + wasm.NOT)


def negation(operand: Operand) -> Operand:
    operand = truth(operand)
    return Value(BOOL, operand.code + wasm.NOT) if isinstance(operand, Value) else not operand


def both(left: Operand, right: Operand) -> Operand:
    """`left and right`, as a truth."""
    left, right = truth(left), truth(right)
    if not isinstance(left, Value) or right is True:
        return left and right if isinstance(left, bool) else left
    return _conditional(left, right, False)


def either(left: Operand, right: Operand) -> Operand:
    left, right = truth(left), truth(right)
    if not isinstance(left, Value) or right is False:
        return left or right if isinstance(left, bool) else left
    return _conditional(left, True, right)


def _conditional(test: Value, then: Operand, otherwise: Operand) -> Value:
    branches = lift(then).code + wasm.ELSE + lift(otherwise).code
    return Value(BOOL, test.code + wasm.IF + wasm.I32 + branches + wasm.END)


_OF_INTEGERS: dict[str, tuple[Callable[[Any, Any], Any], bytes, Type]] = {
    "+": (operator.add, b"\x7c", INT),
    "-": (operator.sub, b"\x7d", INT),
    "*": (operator.mul, b"\x7e", INT),
    "//": (divide, b"\x7f", INT),
    "%": (remainder, b"\x81", INT),
    "/": (operator.truediv, b"", FLOAT),
    "&": (operator.and_, b"\x83", INT),
    "|": (operator.or_, b"\x84", INT),
    "^": (operator.xor, b"\x85", INT),
    "<<": (operator.lshift, b"\x86", INT),
    ">>": (operator.rshift, b"\x87", INT),
    "==": (operator.eq, b"\x51", BOOL),
    "!=": (operator.ne, b"\x52", BOOL),
    "<": (operator.lt, b"\x53", BOOL),
    ">": (operator.gt, b"\x55", BOOL),
    "<=": (operator.le, b"\x57", BOOL),
    ">=": (operator.ge, b"\x59", BOOL),
}
_OF_FLOATS = {
    "+": b"\xa0", "-": b"\xa1", "*": b"\xa2", "/": b"\xa3",
    "==": b"\x61", "!=": b"\x62", "<": b"\x63", ">": b"\x64", "<=": b"\x65", ">=": b"\x66",
}  # fmt: skip
_OF_OTHERS = {
    BOOL: {"&": b"\x71", "|": b"\x72", "^": b"\x73", "==": b"\x46", "!=": b"\x47"},
    VECTOR: {"&": b"\xfd\x4e", "|": b"\xfd\x50", "^": b"\xfd\x51"},
}


def binary(left: Operand, sign: str, right: Operand) -> Operand:
    """Integers wrap at 64 bits, and `//` and `%` truncate toward zero.

    Only a known integer mixes with a float.
    """
    fold, opcode, result = _OF_INTEGERS[sign]
    if not (isinstance(left, Value) or isinstance(right, Value)):
        return fold(left, right) if right or sign not in ("//", "%") else 0
    left, right = lift(left), lift(right)
    if FLOAT in (left.type, right.type) or sign == "/":
        code = coerce(left, FLOAT).code + coerce(right, FLOAT).code + _OF_FLOATS[sign]
        return Value(BOOL if result is BOOL else FLOAT, code)
    if left.type is right.type and sign in _OF_OTHERS.get(left.type, ()):
        return Value(left.type, left.code + right.code + _OF_OTHERS[left.type][sign])
    left, right = coerce(left, INT), coerce(right, INT)
    if left.known is not None and right.known is not None:
        return binary(left.known, sign, right.known)
    if right.known == 0 and sign in ("+", "-", "|"):
        return left
    return Value(result, left.code + right.code + opcode)


_LOADS = {BOOL: b"\x2d", FLOAT: b"\x2b"}
_STORES = {BOOL: b"\x3a", FLOAT: b"\x39"}


def load(address: Value, field: Field) -> Value:
    """For a struct, `address` must be an atom."""
    if field.type.members:
        return struct(field.type, [load(address, each) for each in _member_fields(field)])
    opcode = _LOADS.get(field.type) or (b"\x35" if field.size == 4 else b"\x29")
    code = narrowed(address) + opcode + b"\0" + wasm.unsigned(field.offset)
    return Value(field.type, code, address.is_pure)


def store(address: Value, field: Field, value: Value) -> bytes:
    """For a struct, both must be atoms."""
    if field.type.members:
        assert value.parts
        pairs = zip(_member_fields(field), value.parts, strict=True)
        return b"".join([store(address, *pair) for pair in pairs])
    opcode = _STORES.get(field.type) or (b"\x3e" if field.size == 4 else b"\x37")
    return narrowed(address) + value.code + opcode + b"\0" + wasm.unsigned(field.offset)


def _member_fields(field: Field) -> list[Field]:
    fields, offset = [], field.offset
    for member in (field.type.members or {}).values():
        fields.append(Field(member, offset, 8 * len(member.scalars)))
        offset += fields[-1].size
    return fields
