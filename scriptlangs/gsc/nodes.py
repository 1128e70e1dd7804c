"""The syntax tree. A name includes its sigil, which gives its type: `#` integer, `$` text."""

from scriptlangs.core.nodes import Node, walk


class Expression(Node):
    pass


class Number(Expression):
    value: int


class Text(Expression):
    value: str


class Variable(Expression):
    name: str


class Location(Expression):
    """`@line` or `@match`."""

    name: str


class Attribute(Expression):
    """`@match.start` and the like."""

    location: Location
    name: str


class Call(Expression):
    name: str
    arguments: list[Expression]


class Unary(Expression):
    operator: str
    operand: Expression


class Binary(Expression):
    left: Expression
    operator: str
    right: Expression


class Statement(Node):
    pass


class Command(Statement):
    """`set`, `setchar`, `delete`, `insert` or `replace`. The checker restricts `target`."""

    verb: str
    target: Expression
    arguments: list[Expression]


class Print(Statement):
    """`print` or `prerr`."""

    verb: str
    value: Expression


class Evaluate(Statement):
    value: Expression


class If(Statement):
    condition: Expression
    then: list[Statement]
    otherwise: list[Statement]


class While(Statement):
    condition: Expression
    body: list[Statement]


class Return(Statement):
    value: Expression | None


class Break(Statement):
    pass


class Function(Statement):
    name: str
    parameters: list[Variable]
    body: list[Statement]


class Rule(Statement):
    """A regex block."""

    pattern: str
    ignore_case: bool
    is_global: bool
    body: list[Statement]


class End(Statement):
    body: list[Statement]


def is_integer(expression: Expression) -> bool:
    """Every expression has one type, known from its form."""
    while isinstance(expression, Binary) and expression.operator == "+":
        if not is_integer(expression.right):
            return False
        expression = expression.left
    if isinstance(expression, Variable | Call):
        return expression.name[0] == "#"
    return not isinstance(expression, Text | Location)


def variables_in(*roots: Node) -> list[str]:
    return [node.name for node in walk(*roots) if isinstance(node, Variable)]


def summands(expression: Expression) -> list[Expression]:
    """The operands that a text joins, in order. A leading sum of integers is one operand."""
    sums = []
    while isinstance(expression, Binary) and expression.operator == "+":
        sums.append(expression)
        expression = expression.left
    if is_integer(expression):
        while sums and is_integer(sums[-1].right):
            expression = sums.pop()
    return [expression, *(each.right for each in reversed(sums))]
