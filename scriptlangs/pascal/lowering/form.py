"""The lowered form: what a back end takes. Every check, copy and conversion is spelled out.

An ordinal of any type is an integer, and arithmetic on it is exact until a `Narrow`. Operands are
evaluated from left to right, and an assignment's value before its place. `at` is where an error
in a node is reported.
"""

from collections.abc import Sequence

from scriptlangs.core.intervals import Interval
from scriptlangs.core.syntax.nodes import Node, walk
from scriptlangs.pascal.model import types
from scriptlangs.pascal.model.symbols import Label, Literal, Routine, Variable
from scriptlangs.pascal.model.types import Type


class Value(Node):
    type: Type
    bounds = (0, 0)  # of an ordinal: it is known to lie within them


class Place(Node):
    type: Type


# Besides values, an operation takes what is known before the run: a type, a name for a message.
Operand = Value | Type | Routine | types.VariantPart | str | int | tuple[object, ...] | None


class Named(Place):
    variable: Variable


class Temporary(Place):
    """Stands for what it was last bound to. One node is one temporary."""


class Holder(Place):
    """A value that is no variable, so that a part can be taken of it."""

    value: Value


class Element(Place):
    """Of an array. The index is not checked here."""

    base: Place
    index: Value


class Character(Place):
    """Of a string; an index beyond its present length is an error."""

    base: Place
    index: Value


class Item(Place):
    """Of a list or a dynamic array, with the same error. Its indices start at `first`."""

    items: Value
    index: Value
    first: int


class Field(Place):
    """`base` is the record, or the `Variant` that has the field."""

    base: Place
    field: types.Field


class Variant(Place):
    """One that must be active, or become so, for the `use` of a field: read, write or unchecked."""

    base: Place
    part: types.VariantPart
    number: int
    field_name: str
    use: str


class Target(Place):
    """Of a pointer or a list that is known to point somewhere."""

    pointer: Value


class Buffer(Place):
    file: Place


class Constant(Value):
    value: Literal


class Load(Value):
    """For an array, a record or a file this is the variable itself; only "copy" copies."""

    place: Place


class Reference(Value):
    """The argument for a var parameter."""

    place: Place


class Cell(Value):
    """A variable, for a function of the library that changes it."""

    place: Place


class Bytes(Value):
    """A variable of this node's type, as the bytes at `offset` in the variable `whole`."""

    whole: Place
    offset: Value


class Apply(Value):
    """A primitive, or a name such as `file.read`, `machine.hush` or the library's `maths.root`.

    docs/architecture.md lists the primitives.
    """

    operation: str
    operands: Sequence[Operand]


class Narrow(Value):
    """An exact integer, brought into this node's type: by its low bits, or else it `traps`."""

    operand: Value
    traps: bool


class Check(Value):
    """The operand, if it passes; else what the function `fault` makes of it and of `details`.

    `test` is "range" or "length" (within `limits`), "defined", "partly defined", "finite",
    "points" (defined, not nil and not disposed) or "not disposed".
    """

    operand: Value
    test: str
    fault: str
    details: Sequence[Operand]
    limits: Interval = (0, 0)


class Call(Value):
    routine: Routine
    arguments: list[Value]
    through: Value | None  # a routine with the same heading, to call in its place


class After(Value):
    """`value`, once some temporaries are bound."""

    bindings: list[tuple[Temporary, Value]]
    value: Value


class RoutineValue(Value):
    routine: Routine


class Statement(Node):
    pass


Block = list[Statement]


class Assign(Statement):
    """An array or a record is copied into the place, so that references to it stay good."""

    place: Place
    value: Value


class Bind(Statement):
    """Lets a temporary, or a function's result, stand for the value. Nothing is copied."""

    place: Temporary | Named
    value: Value


class Do(Statement):
    value: Value


class Receive(Statement):
    """Binds the several results of a call and runs `then`, unless a trapped failure gave none."""

    call: Value
    results: list[Temporary]
    then: Block


class If(Statement):
    condition: Value
    then: Block
    otherwise: Block


class Loop(Statement):
    """Goes on `while_` a condition holds before a round, and `until` one holds after it."""

    while_: Value | None
    body: Block
    until: Value | None


class Count(Statement):
    counter: Named
    first: Value
    last: Value
    step: int
    body: Block


class Each(Statement):
    """Binds `item` to each item of an array, a string or a sorted set."""

    item: Temporary
    items: Value
    body: Block


class Leave(Statement):
    """Ends the innermost loop if it `is_break`, or else that loop's round."""

    is_break: bool


class Try(Statement):
    """`rest` handles the exception that is `caught`; without one it runs however `body` ends."""

    body: Block
    caught: Temporary | None
    rest: Block


class Switch(Statement):
    """The selector is a constant or a plain `Load`, so it can be evaluated many times."""

    selector: Value
    arms: list[tuple[list[Interval], Block]]
    otherwise: Block


class Labels(Statement):
    """A statement sequence: its start, and the stretch from each label to the next."""

    start: Block
    stretches: list[tuple[Label, Block]]


class Goto(Statement):
    label: Label


class Return(Statement):
    value: Value | None


class Function(Node):
    """Its variables are fresh at each call. `cleanup` runs however it is left."""

    routine: Routine
    inner: "list[Function]"
    body: Block
    cleanup: Block


def constant(at: int, type: Type, value: Literal) -> Constant:
    node = Constant(at, type, value)
    if isinstance(value, int):
        node.bounds = value, value
    return node


def number(at: int, value: int) -> Constant:
    return constant(at, types.INTEGER, value)


def apply(at: int, type: Type, operation: str, *operands: Operand) -> Value:
    node = Apply(at, type, operation, operands)
    if isinstance(type, types.Ordinal):
        node.bounds = type.extent
    return node


def do(at: int, operation: str, *operands: Operand) -> Statement:
    return Do(at, Apply(at, types.UNKNOWN, operation, operands))


def load(place: Place) -> Value:
    if isinstance(place, Holder):
        return place.value
    node = Load(place.at, place.type, place)
    if isinstance(place.type, types.Ordinal):
        node.bounds = place.type.extent
    return node


def check(operand: Value, test: str, fault: str, *details: Operand) -> Value:
    return bounded(Check(operand.at, operand.type, operand, test, fault, details), operand.bounds)


def bounded(value: Value, bounds: Interval) -> Value:
    value.bounds = bounds
    return value


def keep(value: Value, statements: Block) -> Value:
    """Add a statement that evaluates `value` now, and give what stands for it afterwards."""
    if isinstance(value, Constant) or (isinstance(value, Load) and type(value.place) is Temporary):
        return value
    temporary = Temporary(value.at, value.type)
    statements.append(Bind(value.at, temporary, value))
    return bounded(Load(value.at, value.type, temporary), value.bounds)


def as_one_change(node: Apply) -> tuple[Value, Value]:
    """For a union or a difference of sets: `s - a - b` gives `s` and `a + b`."""
    left, right = node.operands
    assert isinstance(left, Value) and isinstance(right, Value)
    while isinstance(left, Apply) and left.operation == node.operation:
        right = apply(node.at, node.type, "|", left.operands[1], right)
        left = left.operands[0]
        assert isinstance(left, Value)
    return left, right


def characters_module(string: Type) -> str:
    """The module whose operations know what lies beyond the length of such a string."""
    return "turbo.characters" if string.is_structural else "checks"


def is_in_variant(place: Place) -> bool:
    """Such a place is found last, since the value's calls may switch the variant."""
    while isinstance(place, Element | Field):
        place = place.base
    return isinstance(place, Variant)


def index_comes_first(element: Element) -> bool:
    """Whether its index may switch the variant that holds the array."""
    return is_in_variant(element) and any(isinstance(it, Variant) for it in walk(element.index))
