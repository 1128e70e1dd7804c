"""Pascal's types, and the rules that compare them. Types compare by identity."""

from bisect import bisect_right
from collections.abc import Sequence
from typing import TypeGuard

from scriptlangs.core.integers import INT32_MAX, INT32_MIN, UINT32_MAX
from scriptlangs.core.syntax.diagnostics import quote
from scriptlangs.core.syntax.symbols import Kind

MAX_WORD = UINT32_MAX
MAX_STRING = 1 << 20
# The most simple values that one variable may consist of.
MAX_CELLS = 1 << 28


class Type:
    """A type; used as it stands for those that have no parts, such as `dir`."""

    is_aggregate = False  # an array or a record
    # Pointers, lists and objects: undefined until they are given a value, in every dialect.
    is_reference = False
    holds_file = False
    holds_handle = False  # a list or an object
    # Made in the Turbo dialect, where types that are built alike are the same.
    is_structural = False
    packed: bool | None = False
    cells = 1
    depth = 0

    def __init__(self, name: str = "") -> None:
        self.name = name

    def __str__(self) -> str:
        return self.name or ("packed " if self.packed else "") + self.spell()

    def spell(self) -> str:
        """How a type without a name is written."""
        raise NotImplementedError

    def is_built_like(self, other: "Type") -> bool:
        return False


class Ordinal(Type):
    """Values are integers in `low..high`. A subrange has a `host` other than itself."""

    def __init__(
        self,
        name: str,
        low: int,
        high: int,
        host: "Ordinal | None" = None,
        size: int = 4,
        constants: Sequence[str] = (),
    ) -> None:
        self.name = name
        self.low = low
        self.high = high
        self.host: Ordinal = host or self
        self.size = size
        self.constants = constants
        self.numbers: Sequence[int] = range(len(constants))  # the value of each constant
        # What a variable can hold: more than its range, where assignments go unchecked.
        self.extent = low, high

    def spell(self) -> str:
        if self.host is not self:
            return self.bounds
        return f"({', '.join(self.constants[:4])}{', ...' * (len(self.constants) > 4)})"

    def is_built_like(self, other: Type) -> bool:
        return isinstance(other, Ordinal) and (self.host, self.low, self.high) == (
            other.host,
            other.low,
            other.high,
        )

    @property
    def storable(self) -> tuple[int, int]:
        """The least and the greatest value that its bytes can hold."""
        half = 1 << 8 * self.size - 1
        return (-half, half - 1) if self.low < 0 else (0, 2 * half - 1)

    def wrapped(self, value: int) -> int:
        """The value, brought into `extent` as by keeping its low bits."""
        low, high = self.extent
        return (value - low) % (high - low + 1) + low

    @property
    def bounds(self) -> str:
        return f"{self.show(self.low)}..{self.show(self.high)}"

    def show(self, value: int) -> str:
        """A value as a program would write it."""
        if self.host is CHAR and 0 <= value <= 255:
            return quote(chr(value)) if 32 <= value < 127 else f"chr({value})"
        names, numbers = self.host.constants, self.host.numbers
        return names[numbers.index(value)] if value in numbers else str(int(value))


class Real(Type):
    def __init__(self, name: str, size: int) -> None:
        self.name = name
        self.size = size


class String(Type):
    """Irie's strings of varying length; a `cstring` is `terminated` by a zero byte."""

    def __init__(self, name: str, capacity: int, terminated: bool = False) -> None:
        self.name = name
        self.capacity = capacity
        self.terminated = terminated

    def spell(self) -> str:
        return f"{'c' * self.terminated}string[{self.capacity}]"


class Array(Type):
    is_aggregate = True

    def __init__(self, index: Ordinal, element: Type, packed: bool) -> None:
        self.name = ""
        self.index = index
        self.element = element
        self.packed = packed
        self.length = index.high - index.low + 1
        self.holds_file = element.holds_file
        self.holds_handle = element.holds_handle
        self.cells = self.length * element.cells
        self.depth = element.depth + 1

    def spell(self) -> str:
        return f"array[{self.index}] of {self.element}"

    def is_built_like(self, other: Type) -> bool:
        return (
            isinstance(other, Array)
            and self.index.is_built_like(other.index)
            and same(self.element, other.element)
        )


class Field:
    """Field `number` of `body`. A tag field `selects` a variant part."""

    kind: Kind = "field"

    def __init__(self, name: str, type: Type, body: "FieldList") -> None:
        self.name = name
        self.type = type
        self.body = body
        self.number = len(body.fields)
        self.selects: VariantPart | None = None


class FieldList:
    """The fields of a record, or of the variant that `path` leads to. A tag field is the last."""

    def __init__(self, path: "VariantPath" = ()) -> None:
        self.path = path
        self.fields: list[Field] = []
        self.part: VariantPart | None = None

    def add(self, name: str, type: Type) -> Field:
        self.fields.append(Field(name, type, self))
        return self.fields[-1]


class VariantPart:
    """What follows the fields of `body`."""

    def __init__(self, body: FieldList, tag: Field | None, tag_type: Ordinal, packed: bool) -> None:
        self.body = body
        self.tag = tag
        self.tag_type = tag_type
        self.packed = packed
        self.variants: list[FieldList] = []
        self.ranges: list[tuple[int, int, int]] = []  # low, high and variant; sorted
        self.otherwise = NO_VARIANT

    def add_variant(self) -> FieldList:
        self.variants.append(FieldList((*self.body.path, (self, len(self.variants)))))
        return self.variants[-1]

    @property
    def is_storable(self) -> bool:
        return all(
            all(is_storable(field.type) for field in each.fields)
            and (not each.part or each.part.is_storable)
            for each in self.variants
        )

    def variant_for(self, value: int) -> int:
        index = bisect_right(self.ranges, (value, 1 << 64)) - 1
        if index >= 0 and value <= self.ranges[index][1]:
            return self.ranges[index][2]
        return self.otherwise


NO_VARIANT = -1
VariantPath = tuple[tuple[VariantPart, int], ...]


class Record(Type):
    is_aggregate = True

    def __init__(self, body: FieldList, by_name: dict[str, Field], packed: bool) -> None:
        self.name = ""
        self.body = body
        self.by_name = by_name
        self.packed = packed
        self.holds_file = any(field.type.holds_file for field in by_name.values())
        self.holds_handle = any(field.type.holds_handle for field in by_name.values())
        depths = [field.type.depth + len(field.body.path) for field in by_name.values()]
        self.depth = max(depths, default=0) + 1
        self.cells = sum(field.type.cells for field in by_name.values()) or 1

    def spell(self) -> str:
        return "record"


class Set(Type):
    """`[]` has no base, and a set constructor is neither packed nor unpacked."""

    is_tight = False  # stored in just the bytes that its base needs, as by Turbo Pascal and Delphi

    def __init__(self, base: Ordinal | None, packed: bool | None) -> None:
        self.name = ""
        self.base = base
        self.packed = packed

    def spell(self) -> str:
        return f"set of {self.base}" if self.base else "the empty set"

    def is_built_like(self, other: Type) -> bool:
        return isinstance(other, Set) and bool(
            self.base and other.base and self.base.is_built_like(other.base)
        )


class File(Type):
    """`binary` has no component type."""

    holds_file = True

    def __init__(self, name: str, component: Type | None, packed: bool = False) -> None:
        self.name = name
        self.component = component
        self.packed = packed

    def spell(self) -> str:
        return f"file of {self.component}"

    def is_built_like(self, other: Type) -> bool:
        return isinstance(other, File) and self.component is other.component


class DynamicArray(Type):
    """Counted from 0, and shared by assignment. An open one is a parameter for any array."""

    is_structural = holds_handle = True

    def __init__(self, element: Type, is_open: bool = False) -> None:
        self.name = ""
        self.element = element
        self.is_open = is_open

    def spell(self) -> str:
        return f"array of {self.element}"

    def is_built_like(self, other: Type) -> bool:
        return isinstance(other, DynamicArray) and same(self.element, other.element)


class Pointer(Type):
    is_reference = True
    is_loose = False  # it fits any other pointer, as `pointer` and `@x` do

    def __init__(self, target: Type, target_name: str) -> None:
        self.name = ""
        self.target = target
        self.target_name = target_name

    def spell(self) -> str:
        return f"^{self.target_name}"

    def is_built_like(self, other: Type) -> bool:
        if not isinstance(other, Pointer) or isinstance(self.target, Pointer):
            return isinstance(other, Pointer) and self.target is other.target
        return same(self.target, other.target)


class List(Type):
    is_reference = holds_handle = True

    def __init__(self, element: Type) -> None:
        self.name = ""
        self.element = element

    def spell(self) -> str:
        return f"list of {self.element}"


class Object(Type):
    is_reference = holds_handle = True


# The type of whatever has had an error; it fits everywhere, so that the error does not spread.
UNKNOWN: Type = Type("unknown")
INTEGER = Ordinal("integer", INT32_MIN, INT32_MAX)
WORD = Ordinal("word", 0, MAX_WORD, INTEGER)
# Arithmetic on a word and a signed integer; it becomes whichever it is assigned to.
MIXED = Ordinal("integer", INT32_MIN, MAX_WORD, INTEGER)
# A number from outside the program, before it is checked.
ANY_INTEGER = Ordinal("integer", -(10**30), 10**30, INTEGER)
BYTE = Ordinal("byte", 0, 255, INTEGER, 1)
SHORTINT = Ordinal("shortint", -32768, 32767, INTEGER, 2)
SHORTWORD = Ordinal("shortword", 0, 65535, INTEGER, 2)
CHAR = Ordinal("char", 0, 255, size=1)
BOOLEAN = Ordinal("boolean", 0, 1, constants=("false", "true"))
REAL = Real("real", 8)
SINGLE = Real("single", 4)
STRING = String("string", 255)
CSTRING = String("cstring", 255, terminated=True)
ANY_STRING = String("string", 1 << 62)  # what string operations give
TEXT = File("text", CHAR)
BINARY = File("binary", None)
NIL = Type("nil")
ADDRESS = Type("address")
ANY_POINTER = Type("pointer")  # what `ptr` gives: an address, until it is assigned
VARIANT = Type("variant")
DIR = Type("dir")
DIR.holds_file = True
CONNECTION = Object("connection")
RECORDSET = Object("recordset")
OBJECT = Object("object")


def is_integer(type: Type) -> TypeGuard[Ordinal]:
    return isinstance(type, Ordinal) and type.host is INTEGER


def is_char(type: Type) -> bool:
    return isinstance(type, Ordinal) and type.host is CHAR


def is_boolean(type: Type) -> bool:
    return isinstance(type, Ordinal) and type.host is BOOLEAN


def is_number(type: Type) -> bool:
    return isinstance(type, Real) or is_integer(type)


def is_fixed_string(type: Type) -> TypeGuard[Array]:
    return (
        isinstance(type, Array)
        and type.element is CHAR
        and type.index.host is INTEGER
        and (type.is_structural or (bool(type.packed) and type.index.low == 1 < type.index.high))
    )


def is_simple(type: Type) -> bool:
    """Whether a value has no parts that are variables, and is no file."""
    return not (type.is_aggregate or type.holds_file)


def is_text(type: Type) -> bool:
    """A string of either kind, or a character."""
    return isinstance(type, String) or is_char(type) or is_fixed_string(type)


def is_storable(type: Type) -> bool:
    """Whether a value can be turned into bytes and back."""
    return not (type.holds_file or type.holds_handle or type in (VARIANT, NIL, ANY_POINTER))


def fixed_string(length: int) -> Array:
    return Array(Ordinal("", 1, length, INTEGER), CHAR, packed=True)


def same(first: Type, second: Type) -> bool:
    """Whether a variable of one type can stand for a variable of the other."""
    if isinstance(first, String) and isinstance(second, String):
        return (first.capacity, first.terminated) == (second.capacity, second.terminated)
    if first is second or UNKNOWN in (first, second):
        return True
    return first.is_structural and second.is_structural and first.is_built_like(second)


def compatible(first: Type, second: Type) -> bool:
    """The standard's compatibility, with `nil` as a value of each pointer and object type."""
    if same(first, second):
        return True
    if isinstance(first, Ordinal) and isinstance(second, Ordinal):
        return first.host is second.host
    if isinstance(first, Set) and isinstance(second, Set):
        return (not first.base or not second.base or first.base.host is second.base.host) and (
            first.packed == second.packed or None in (first.packed, second.packed)
        )
    if is_fixed_string(first) and is_fixed_string(second):
        return first.length == second.length
    if isinstance(first, Pointer) and isinstance(second, Pointer):
        return first.is_loose or second.is_loose
    other = second if first is NIL else first
    return NIL in (first, second) and (other.is_reference or isinstance(other, DynamicArray))
