"""The syntax tree. Names are in lower case, and a string variable's keeps its `$`."""

from scriptlangs.core.syntax.nodes import Node


class Expression(Node):
    is_string = False  # set by the checker


class Number(Expression):
    value: int


class String(Expression):
    value: str


class Variable(Expression):
    """A script's variable or a system variable."""

    name: str


class Parameter(Expression):
    """`$2`, or with `onward`, `*2`."""

    number: int
    onward: bool


class Unary(Expression):
    operator: str
    operand: Expression


class Binary(Expression):
    """Its position is the operator's."""

    operator: str
    left: Expression
    right: Expression


class Call(Expression):
    name: str
    arguments: list[Expression]


class Statement(Node):
    pass


class Assign(Statement):
    target: Variable
    value: Expression


class Perform(Statement):
    """A call that stands as a statement."""

    call: Call


class Declare(Statement):
    variables: list[Variable]


class If(Statement):
    condition: Expression
    then: list[Statement]
    otherwise: list[Statement]


class While(Statement):
    condition: Expression
    body: list[Statement]


class For(Statement):
    counter: Variable
    first: Expression
    last: Expression
    body: list[Statement]
    body_sets_counter: bool = False


def joined_parts(*expressions: Expression) -> list[Expression]:
    """The operands, in order, that checked expressions join into one string with `+`."""
    parts = []
    pending = list(reversed(expressions))
    while pending:
        node = pending.pop()
        if isinstance(node, Binary) and node.is_string:
            pending += node.right, node.left
        else:
            parts.append(node)
    return parts
