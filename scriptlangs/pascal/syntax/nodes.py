"""The syntax tree: what the text says, before any name has a meaning."""

from scriptlangs.core.syntax.nodes import Node
from scriptlangs.pascal.dialect import IRIE, Dialect, Switches


class Expression(Node):
    pass


class Name(Expression):
    name: str


class Constant(Expression):
    """None is `nil`."""

    value: int | float | bytes | None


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


class Slice(Expression):
    base: Expression
    low: Expression
    high: Expression


class Select(Expression):
    base: Expression
    member: Name


class SelectByText(Expression):
    """`object.('name')`."""

    base: Expression
    member: Expression


class Dereference(Expression):
    base: Expression


class Call(Expression):
    callee: Expression
    arguments: list[Expression]


class Formatted(Expression):
    """`value:width:digits`."""

    value: Expression
    width: Expression
    digits: Expression | None


class Omitted(Expression):
    """The gap in `f(a, , b)`."""


class Address(Expression):
    """`@operand`."""

    operand: Expression


class Tuple(Expression):
    """`(a, b)`, the value of an array."""

    items: list[Expression]


class RecordValue(Expression):
    """`(x: a; y: b)`."""

    fields: list[tuple[Name, Expression]]


class Statement(Node):
    pass


class Empty(Statement):
    pass


class Compound(Statement):
    statements: list[Statement]


class Labelled(Statement):
    label: Name
    statement: Statement


class Assignment(Statement):
    """In `a += b`, the value is `a + b`, and shares the node of the target."""

    target: Expression
    value: Expression


class CallStatement(Statement):
    call: Expression


class Goto(Statement):
    label: Name


class If(Statement):
    condition: Expression
    then: Statement
    otherwise: Statement | None


class CaseArm(Node):
    constants: list[Range]
    statement: Statement


class Case(Statement):
    selector: Expression
    arms: list[CaseArm]
    otherwise: Compound | None


class While(Statement):
    condition: Expression
    body: Statement


class Repeat(Statement):
    body: Compound
    condition: Expression


class For(Statement):
    variable: Expression
    first: Expression
    step: int
    last: Expression
    body: Statement


class ForIn(Statement):
    variable: Expression
    collection: Expression
    body: Statement


class Raise(Statement):
    value: Expression | None


class Handler(Node):
    name: Name | None
    type: Name
    statement: Statement


class TryExcept(Statement):
    body: Compound
    handlers: list[Handler]
    otherwise: Compound | None


class TryFinally(Statement):
    body: Compound
    closing: Compound


class With(Statement):
    records: list[Expression]
    body: Statement


class NewType(Node):
    """A type that is spelled out; `TypeSyntax` is that or a name."""

    packed = False


TypeSyntax = NewType | Name


class Enumeration(NewType):
    names: list[Name]
    values: list[Expression | None]


class QualifiedType(NewType):
    unit: Name
    name: Name


class Subrange(NewType):
    low: Expression
    high: Expression


class SizedString(NewType):
    word: str
    capacity: Expression


class PointerTo(NewType):
    target: Name


class ArrayOf(NewType):
    indices: list[TypeSyntax]
    element: TypeSyntax


class DynamicArrayOf(NewType):
    """No element stands for `const`."""

    element: TypeSyntax | None


class ProcedureType(NewType):
    heading: "Heading"


class ExceptionType(NewType):
    parent: Name


class SetOf(NewType):
    base: TypeSyntax


class FileOf(NewType):
    component: TypeSyntax | None


class ListOf(NewType):
    element: TypeSyntax


class Variables(Node):
    """`a, b: type`, among variables, fields or parameters, or a typed constant.

    `mode` is "", "var", "const" or "out". `value` is the initial or the default one.
    """

    names: list[Name]
    type: TypeSyntax | None
    mode: str
    value: Expression | None


class Variant(Node):
    """The `otherwise` variant has no constants."""

    constants: list[Range]
    fields: "Fields"


class Variants(Node):
    tag: Name | None
    tag_type: TypeSyntax
    variants: list[Variant]


class Fields(Node):
    fixed: list[Variables]
    variants: Variants | None


class RecordOf(NewType):
    fields: Fields


class ConstantDefinition(Node):
    name: Name
    value: Expression


class TypeDefinition(Node):
    name: Name
    type: TypeSyntax


class Declaration(Node):
    pass


class ProgramHeading(Declaration):
    name: str
    parameters: list[Name]


class NameInFile(Name):
    """`name in 'path'`, after `uses`."""

    path: bytes


class Uses(Declaration):
    names: list[Name]


class Section(Declaration):
    """`word` is label, const, type or var, and the items are of its kind."""

    word: str
    items: list[Name | ConstantDefinition | TypeDefinition | Variables]


class Heading(Node):
    is_function: bool
    name: Name
    parameters: "list[Variables | Heading]"
    result: TypeSyntax | None


class External(Node):
    library: bytes
    symbol: bytes | None


class Block(Node):
    declarations: list[Declaration]
    body: Compound


class RoutineDeclaration(Declaration):
    """A body of None stands for `forward`."""

    heading: Heading
    body: Block | External | None


class Unit(Node):
    """What a unit has besides its block, which is its implementation and initialization."""

    name: Name
    exports: list[Declaration]
    finalization: Compound


class Script(Node):
    """A program, a unit, or an entry of the REPL. `dialect` is as its directives have left it."""

    block: Block
    unit: Unit | None
    switches: Switches = Switches()
    dialect: Dialect = IRIE
