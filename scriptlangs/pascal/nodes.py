"""The syntax tree. The checker gives each expression a type, and replaces what names hide."""

from typing import Any, NamedTuple

from scriptlangs.core.syntax.nodes import Node
from scriptlangs.pascal import symbols, types


class Expression(Node):
    type = types.UNKNOWN


class Name(Expression):
    name: str


class Constant(Expression):
    """An int, a float, bytes, or None for `nil`. Once checked, a character is an int."""

    value: Any


class Parenthesized(Expression):
    inner: Expression


class Unary(Expression):
    operator: str
    operand: Expression


class Binary(Expression):
    operator: str
    left: Expression
    right: Expression


class Range(Node):
    """A member of a set constructor or of a list of case constants."""

    low: Expression
    high: Expression | None


class SetConstructor(Expression):
    members: list[Range]


class Index(Expression):
    base: Expression
    index: Expression


class Select(Expression):
    base: Expression
    name: str


class SelectByText(Expression):
    """`object.('name')`."""

    base: Expression
    name: Expression


class Dereference(Expression):
    base: Expression


class Call(Expression):
    callee: Expression
    arguments: list[Expression]


class Formatted(Expression):
    """`value:width:digits`."""

    value: Expression
    width: Expression | None
    digits: Expression | None


class Omitted(Expression):
    """The gap in `f(a, , b)`."""


# Expressions that only the checker makes


class Access(Expression):
    variable: symbols.Variable


class FieldAccess(Expression):
    base: Expression
    field: types.Field


class Buffer(Expression):
    file: Expression


class WithRecord(Expression):
    """The record of a `with` statement, found once as the statement starts."""

    record: Expression


class Convert(Expression):
    """The operand as a value of this node's type, checked where it may not fit."""

    operand: Expression
    is_index: bool = False


class RoutineValue(Expression):
    routine: symbols.Routine


class RoutineCall(Expression):
    routine: symbols.Routine
    arguments: list[Expression]


class BuiltinCall(Expression):
    """`builtin` is a `builtins.Builtin`."""

    builtin: Any
    arguments: list[Expression]


# Statements


class Statement(Node):
    pass


class Compound(Statement):
    statements: list[Statement]


class Labelled(Statement):
    name: str
    statement: Statement
    label: symbols.Label | None = None


class Assignment(Statement):
    target: Expression
    value: Expression


class CallStatement(Statement):
    call: Expression


class Goto(Statement):
    name: str
    label: symbols.Label | None = None


class If(Statement):
    condition: Expression
    then: Statement
    otherwise: Statement | None


class CaseArm(Node):
    constants: list[Range]
    statement: Statement
    ranges: tuple[tuple[int, int], ...] = ()


class Case(Statement):
    selector: Expression
    arms: list[CaseArm]
    otherwise: Statement | None


class While(Statement):
    condition: Expression
    body: Statement


class Repeat(Statement):
    body: Statement
    condition: Expression


class For(Statement):
    variable: Expression
    first: Expression
    step: int
    last: Expression
    body: Statement


class With(Statement):
    record: Expression
    body: Statement


# Type denoters; a `Name` is one too


class Enumeration(Node):
    names: list[Name]


class Subrange(Node):
    low: Expression
    high: Expression


class SizedString(Node):
    name: str
    capacity: Expression


class PointerTo(Node):
    target: Name


class Structured(Node):
    packed = False


class ArrayOf(Structured):
    indices: list[Node]
    element: Node


class SetOf(Structured):
    base: Node


class FileOf(Structured):
    component: Node


class ListOf(Structured):
    element: Node


class Variables(Node):
    """`a, b: type`, among variables, fields or parameters."""

    names: list[Name]
    denoter: Node
    by_reference: bool


class Variant(Node):
    """The `otherwise` variant has no constants."""

    constants: list[Range]
    fields: "Fields"


class Variants(Node):
    tag: Name | None
    tag_type: Name
    variants: list[Variant]


class Fields(Node):
    fixed: list[Variables]
    variants: Variants | None


class RecordOf(Structured):
    fields: Fields


# Declarations


class Definition(Node):
    name: str
    value: Node


class Section(Node):
    """`kind` is label, const, type or var."""

    kind: str
    items: list[Any]


class Heading(Node):
    is_function: bool
    name: str
    parameters: "list[Variables | Heading]"
    result: Node | None


class External(Node):
    library: bytes
    symbol: bytes | None


class Block(Node):
    declarations: list[Node]
    body: Compound


class RoutineDeclaration(Node):
    """A body of None stands for `forward`."""

    heading: Heading
    body: Block | External | None
    routine: symbols.Routine | None = None


class ProgramHeading(Node):
    name: str
    parameters: list[Name]


class CheckedProgram(NamedTuple):
    """What the checker hands to a back end."""

    block: Block
    main: symbols.Routine
    # The variables that take the command-line arguments, in order.
    parameters: list[symbols.Variable]
    # The built-ins that it calls; "external" and the phrases, as "raw bytes", name features.
    uses: frozenset[str]
