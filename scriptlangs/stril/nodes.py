"""The syntax tree. A script is a flat list of statements."""

from scriptlangs.core.syntax.nodes import Node

CURRENT = "'"


class Variable(Node):
    """`name` is `CURRENT` for `|'`, and for an argument that was left out and has an empty span."""

    name: str


class Text(Node):
    """`value` has its backslash codes converted."""

    value: bytes


Argument = Variable | Text


class Statement(Node):
    """`spelling` is the text of its span, and `end` the offset past its comma or line end."""

    spelling = ""
    end = 0
    ends_line = False

    def shift(self, by: int) -> None:
        super().shift(by)
        self.end += by


class Empty(Statement):
    pass


class Comment(Statement):
    """A statement like any other, since a control command may skip it."""


class Command(Statement):
    """`subject` is the first of two arguments. Only the digits have no `argument`."""

    letter: str
    subject: Variable | None
    argument: Argument | None


class Malformed(Statement):
    """A command with the wrong arguments. It is a syntax error only if it runs."""

    letter: str
    message: str


class Script(Node):
    statements: list[Statement]
