"""The syntax tree. A name includes its sigil, which gives its type: `#` number, `$` text."""

from scriptlangs.core.syntax.nodes import Node, walk


class Expression(Node):
    pass


class Number(Expression):
    spelling: str


class Text(Expression):
    value: str


class Regex(Expression):
    pattern: str
    ignore_case: bool


class Variable(Expression):
    name: str


class Entry(Expression):
    """`#table[key]`."""

    name: str
    key: Expression


class Location(Expression):
    """`@line`, `@match`, or `@field` with an index."""

    name: str
    index: Expression | None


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
    """`set`, `add`, `unset`, `setchar`, `delete`, `insert` or `replace`."""

    verb: str
    target: Expression
    arguments: list[Expression]


class Print(Statement):
    """`print`, `prerr` or `after`. Without a value it writes the line."""

    verb: str
    value: Expression | None
    file: Expression | None


class Evaluate(Statement):
    value: Expression


class If(Statement):
    condition: Expression
    then: list[Statement]
    otherwise: list[Statement]


class While(Statement):
    condition: Expression
    body: list[Statement]


class For(Statement):
    """`order` is "key", "value" or "insertion"."""

    variable: Variable
    table: Variable
    order: str
    descending: bool
    body: list[Statement]


class Jump(Statement):
    """`break`, `continue`, `next`, `next file`, `return` or `exit`."""

    verb: str
    value: Expression | None


class Function(Statement):
    name: str
    parameters: list[Variable]
    body: list[Statement]


class Rule(Statement):
    """A block that runs on lines. `kind` is "line" or "global", or "" where it was left out."""

    condition: Expression | None
    until: Expression | None
    kind: str
    body: list[Statement]


class End(Statement):
    of_file: bool
    body: list[Statement]


class Script(Node):
    statements: list[Statement]


def variables_in(*roots: Node) -> list[str]:
    return [node.name for node in walk(*roots) if isinstance(node, Variable)]
