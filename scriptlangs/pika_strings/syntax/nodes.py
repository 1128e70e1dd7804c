"""The syntax tree. Everything is an expression; parentheses leave no node."""

from collections.abc import Callable
from typing import Any, cast

from scriptlangs.core.syntax.nodes import Node
from scriptlangs.pika_strings.text.values import Value


class Literal(Node):
    value: Value


class Name(Node):
    """`x`, `$x`, `::x` or `^x`."""

    identifier: str


class Indirect(Node):
    """`[reference]`."""

    reference: Node


class Element(Node):
    """`base.key` or `base[key]`."""

    base: Node
    key: Node


class Character(Node):
    """`subject{index}`. Without an index it fails when it runs."""

    subject: Node
    index: Node | None


class Substring(Node):
    """`subject{start:count}`."""

    subject: Node
    start: Node | None
    count: Node | None


class Call(Node):
    """An omitted argument is None."""

    callee: Node
    arguments: list[Node | None]


class Reference(Node):
    """`@place`."""

    place: Node


class Unary(Node):
    operator: str
    operand: Node


class Binary(Node):
    left: Node
    operator: str
    right: Node


class Logical(Node):
    left: Node
    operator: str
    right: Node


class Assign(Node):
    """`operator` is what stands before the `=`, if anything."""

    place: Node
    operator: str
    value: Node


class Step(Node):
    """`++` and `--`."""

    place: Node
    change: int
    postfix: bool


class If(Node):
    condition: Node
    then: Node
    otherwise: Node | None


class For(Node):
    start: Node | None
    condition: Node | None
    step: Node | None
    body: Node | None


class Compound(Node):
    items: list[Node]


class Script(Compound):
    """A whole text."""


class Function(Node):
    """`function {...}`. Its value is the source from `start` to `end`, braces included."""

    body: Node
    start: int = 0
    end: int = 0
    name: str = "a function"

    def shift(self, by: int) -> None:
        super().shift(by)
        self.start += by
        self.end += by


class Lambda(Node):
    """`>body`. Its value is `>`, a frame's label, and the source from `start` to `end`."""

    body: Node
    start: int = 0
    end: int = 0
    name: str = "a lambda"

    def shift(self, by: int) -> None:
        super().shift(by)
        self.start += by
        self.end += by


class Blank(Literal):
    """In a shape, the literal that is the statement's word number `index`."""

    index: int = 0
    is_text: bool = False
    is_negated: bool = False


class BlankName(Name):
    """The same for a name. `identifier` is only its prefix."""

    index: int = 0


class Batch(Node):
    """Statements of known shapes, which have no nodes of their own. Only a run's tree has it."""

    run: "Callable[..., Any]" = cast("Callable[..., Any]", None)


# These name a variable, which is read only when its value is needed.
PLACES = (Name, Indirect, Element)
# These give what one of their parts gives, be it a variable, or leave the last result standing.
CONTROLS = (If, For, Compound)
