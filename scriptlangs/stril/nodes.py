"""The syntax tree. A script is a flat list of statements."""

from scriptlangs.core.syntax.nodes import Node

CURRENT = "'"


class Variable(Node):
    """`name` is `CURRENT` for `|'`, and for an argument that was left out."""

    name: str


class Text(Node):
    """`value` has its backslash codes converted."""

    value: bytes


Argument = Variable | Text


class _Extent:
    """`spelling` is the statement as written, and `end` the offset past its comma or line end."""

    spelling: str = ""
    end: int = 0
    ends_line: bool = False


class Statement(Node, _Extent):
    pass


class Empty(Statement):
    pass


class Comment(Statement):
    pass


class Command(Statement):
    """`subject` is the first of two arguments. Only the digits have no `argument`."""

    letter: str
    subject: Variable | None
    argument: Argument | None


class Malformed(Statement):
    """A command with the wrong arguments. It is a syntax error only if it runs."""

    letter: str
    message: str
    hint: str | None
