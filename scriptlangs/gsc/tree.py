"""The typed tree: what the checker makes of a script, and all that a back end needs to know.

Names are resolved, conversions and the lifetimes of variables are spelled out, and all but control
flow and storage is an `Apply` of a named operation.
"""

from collections.abc import Mapping
from enum import Enum
from typing import Literal, NamedTuple

from scriptlangs.core.syntax.nodes import Node
from scriptlangs.gsc.regex.pattern import Pattern


class Kind(Enum):
    TEXT = "text"
    NUMBER = "number"  # an integer or a decimal, exact and of any size
    INDEX = "index"  # an integer that fits a machine word: a position, a length or a count
    TRUTH = "truth"
    PATTERN = "pattern"
    TABLE = "table"
    NOTHING = "nothing"


class Numeral(NamedTuple):
    """`units` times 10 to the power of minus `places`. An integer has None for places."""

    units: int
    places: int | None = None


class Variable(NamedTuple):
    """A local belongs to one run of its `Body`. A name with a space is not the script's own."""

    name: str
    kind: Kind
    is_global: bool


class Table(NamedTuple):
    """A global table from texts to values of one kind."""

    name: str
    kind: Kind


class Expression(Node):
    kind: Kind


class Constant(Expression):
    value: str | int | Numeral | Pattern | Table


class Read(Expression):
    variable: Variable


class Apply(Expression):
    """The arguments are evaluated from left to right."""

    operation: str
    arguments: list[Expression]


class Call(Expression):
    """Of a function of the script."""

    name: str
    arguments: list[Expression]


class HostCall(Expression):
    """Of a function that the embedding program offers."""

    name: str
    arguments: list[Expression]


class Join(Expression):
    parts: list[Expression]


class Compare(Expression):
    """Of two values of one kind."""

    left: Expression
    operator: str
    right: Expression


class Logic(Expression):
    left: Expression
    operator: Literal["and", "or"]
    right: Expression


class Not(Expression):
    operand: Expression


class Statement(Node):
    pass


class Do(Statement):
    value: Expression


class Set(Statement):
    variable: Variable
    value: Expression


class Extend(Statement):
    """Adds text to one end of a variable, in time that does not depend on its length."""

    variable: Variable
    at_front: bool
    value: Expression


class Edit(Statement):
    """`arguments` are those of the operation `edited` without the last, which is the variable."""

    variable: Variable
    arguments: list[Expression]


class If(Statement):
    condition: Expression
    then: list[Statement]
    otherwise: list[Statement]


class While(Statement):
    condition: Expression
    body: list[Statement]


class For(Statement):
    """Sets `variable` to each key that the table had when the loop began."""

    variable: Variable
    table: Table
    order: str
    descending: bool
    body: list[Statement]


class Break(Statement):
    pass


class Continue(Statement):
    pass


class Return(Statement):
    value: Expression


class Leave(Statement):
    """Abandons every active call and block; the operation before it has recorded why."""


class Body(Node):
    """It sets each of its variables before reading it."""

    variables: list[Variable]
    statements: list[Statement]


class Function(Node):
    name: str
    kind: Kind
    parameters: list[Variable]
    body: Body


class Rule(Node):
    """`title` names the block in messages."""

    title: str
    body: Body


class MatchRule(Rule):
    pattern: Pattern
    is_global: bool


class ConditionRule(Rule):
    condition: Expression


class RangeRule(Rule):
    """`is_open` is a global that holds between the two ends, and is false when a file starts."""

    first: Expression
    last: Expression
    is_open: Variable


Part = Literal["setup", "file start", "file end", "end"]


class Script(NamedTuple):
    globals: list[Variable]
    tables: list[Table]
    functions: Mapping[str, Function]
    rules: list[Rule]
    parts: Mapping[Part, list[Body]]

    @property
    def roots(self) -> list[Node]:
        bodies = [body for part in self.parts.values() for body in part]
        return [*self.functions.values(), *self.rules, *bodies]

    @property
    def reads_input(self) -> bool:
        return bool(self.rules or self.parts["file end"] or self.parts["end"])
