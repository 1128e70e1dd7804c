"""What the checks of calls need in order to check their arguments."""

from collections.abc import Iterable
from typing import Protocol

from scriptlangs.pascal.checker.context import Context, Wanted
from scriptlangs.pascal.checker.variables import Variables
from scriptlangs.pascal.model.symbols import Symbol
from scriptlangs.pascal.model.tree import Expression
from scriptlangs.pascal.model.types import Type
from scriptlangs.pascal.syntax import nodes


class Operands(Protocol):
    """See `expressions.Expressions`."""

    context: Context
    variables: Variables

    def check(self, node: nodes.Expression, wanted: Wanted = "value") -> Expression: ...
    def preview(self, node: nodes.Expression, wanted: Wanted) -> Expression | None: ...
    def named(self, node: nodes.Name, symbol: Symbol | None) -> Expression: ...
    def value(self, node: nodes.Expression, type: Type, what: str) -> Expression: ...
    def constant(self, node: nodes.Expression) -> Expression: ...
    def skim(self, arguments: Iterable[nodes.Expression]) -> None: ...


def count(number: int, noun: str) -> str:
    return f"{number or 'no'} {noun}{'s' * (number != 1)}"
