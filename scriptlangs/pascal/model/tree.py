"""The typed tree: a program with its names resolved and a type on every expression."""

from collections.abc import Sequence

from scriptlangs.core.intervals import Interval
from scriptlangs.core.syntax.nodes import Node
from scriptlangs.pascal.dialect import Dialect, Switches
from scriptlangs.pascal.model.builtins import Signature
from scriptlangs.pascal.model.symbols import Label, Literal, Routine, Variable
from scriptlangs.pascal.model.types import Field, Type


class Expression(Node):
    """As it stands, and of the type `UNKNOWN`, what is left of an expression with an error."""

    type: Type


class Constant(Expression):
    value: Literal


class Access(Expression):
    variable: Variable


class Index(Expression):
    base: Expression
    index: Expression


class FieldAccess(Expression):
    base: Expression
    field: Field


class Dereference(Expression):
    base: Expression


class Buffer(Expression):
    base: Expression


class WithRecord(Expression):
    """What a statement has found once, such as the record of a `with`. All uses share one node."""


class ValueOf(Expression):
    """A variable that counts as a mere value, as in parentheses."""

    variable: Expression


class Unary(Expression):
    operator: str
    operand: Expression


class Binary(Expression):
    operator: str
    left: Expression
    right: Expression


class SetConstructor(Expression):
    """A member is one value, or two for a range."""

    members: list[list[Expression]]


class Convert(Expression):
    """The operand as a value of this node's type."""

    operand: Expression


class Cast(Expression):
    """An ordinal as one of another type, by its low bits."""

    operand: Expression


class Operation(Expression):
    """A primitive of the lowered form, or a function of the library, by its name."""

    name: str
    operands: "Sequence[Expression | str | int | tuple[str, ...]]"


class TypeOf(Expression):
    """As an operand, its type."""


class CellOf(Expression):
    """As an operand, a variable that the operation may change."""

    variable: Expression


class BytesOf(Expression):
    """The same, taken as bytes."""

    variable: Expression


class Effect(Expression):
    """A call of a built-in procedure that amounts to a statement."""

    statement: "Statement"


class RoutineValue(Expression):
    routine: Routine


class RoutineCall(Expression):
    routine: Routine
    arguments: list[Expression]
    through: Expression | None = None  # the variable that holds a routine with this heading


class BuiltinCall(Expression):
    builtin: Signature
    arguments: list[Expression]


class Formatted(Expression):
    """What `write` or `str` is to set out."""

    value: Expression
    width: Expression | None
    digits: Expression | None


class Omitted(Expression):
    """A result that the caller of a built-in does not want."""


class Statement(Node):
    pass


class Compound(Statement):
    statements: list[Statement]


class Labelled(Statement):
    """It stands directly in a `Compound`."""

    label: Label
    statement: Statement


class Assignment(Statement):
    target: Expression
    value: Expression


class CallStatement(Statement):
    call: Expression


class Goto(Statement):
    label: Label


class If(Statement):
    condition: Expression
    then: Statement
    otherwise: Statement | None


class Case(Statement):
    selector: Expression
    arms: list[tuple[list[Interval], Statement]]
    otherwise: Statement | None


class While(Statement):
    condition: Expression
    body: Statement


class Repeat(Statement):
    body: Statement
    condition: Expression


class For(Statement):
    variable: Variable
    first: Expression
    step: int
    last: Expression
    body: Statement


class ForEach(Statement):
    item: WithRecord
    collection: Expression
    body: Statement


class Leave(Statement):
    """`break`, or else `continue`."""

    is_break: bool
    label: Label | None = None  # where it leads, if its loop is spelled out in gotos


class Try(Statement):
    """`rest` handles the exception that is `caught`; without one it is a `finally`."""

    body: Statement
    caught: WithRecord | None
    rest: Statement


class With(Statement):
    record: Expression
    found: WithRecord
    body: Statement


class Body(Node):
    """A routine with those declared in it. An external one has no statements."""

    routine: Routine
    inner: "list[Body]"
    statements: Compound | None


class Program(Node):
    main: Body
    # The variables that take the command-line arguments, in order.
    parameters: list[Variable]
    closings: list[Statement]  # to run at the end, also after `halt` or an error
    # The built-ins that it calls; "external" and the phrases, as "raw bytes", name features.
    uses: frozenset[str]
    dialect: Dialect
    switches: Switches


def is_variable(node: Expression) -> bool:
    return isinstance(whole(node), (Access, Dereference, Buffer, WithRecord))


def whole(node: Expression) -> Expression:
    """What an element or a field is a part of."""
    while isinstance(node, (Index, FieldAccess)):
        node = node.base
    return node


def integer_in(node: Expression) -> int | None:
    """The value of an ordinal constant."""
    return node.value if isinstance(node, Constant) and isinstance(node.value, int) else None
