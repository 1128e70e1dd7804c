"""The tree. Names are in lower case, and a string variable's keeps its `$`.

It keeps what the text has; the spelling of a name or a literal is that of its span. The checker
makes it a typed tree by filling in the attributes that have defaults.
"""

from scriptlangs.core.syntax.nodes import Node


class Expression(Node):
    """The parser counts the pairs of `brackets` around it, which its span leaves out."""

    brackets = 0
    is_string = False


class Number(Expression):
    value: int


class String(Expression):
    value: str


class Variable(Expression):
    name: str
    is_system = False


class Parameter(Expression):
    """`$2`, or with `onward`, `*2`. One that is no string is converted when the script runs."""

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


class Empty(Statement):
    """A body or a branch with nothing in it. Only its span tells where it is."""


class Block(Statement):
    """`begin ... end`."""

    statements: list[Statement]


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
    then: Statement
    otherwise: Statement | None


class While(Statement):
    condition: Expression
    body: Statement


class For(Statement):
    counter: Variable
    first: Expression
    last: Expression
    body: Statement
    body_sets_counter = False


class Script(Node):
    statements: list[Statement]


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
