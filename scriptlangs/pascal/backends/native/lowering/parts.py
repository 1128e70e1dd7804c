"""What the parts of the lowering know of each other."""

from collections.abc import Sequence
from typing import Protocol

from scriptlangs.core.native.values import Operand
from scriptlangs.pascal.backends.native.lowering.access import Spot
from scriptlangs.pascal.backends.native.lowering.frame import Frame
from scriptlangs.pascal.backends.native.lowering.storage import Storage
from scriptlangs.pascal.lowering import form
from scriptlangs.pascal.model.types import Type


class Values(Protocol):
    """See `expressions.Expressions`."""

    frame: Frame
    storage: Storage

    def value(self, node: form.Value) -> Operand: ...
    def real(self, node: form.Value) -> Operand: ...
    def text(self, node: form.Value) -> Operand: ...
    def span(self, node: form.Value) -> Operand: ...
    def handle(self, node: form.Value) -> Operand: ...
    def held(self, node: form.Value, later: Sequence[form.Operand]) -> Operand: ...
    def spot(self, place: form.Place) -> Spot: ...
    def store(self, spot: Spot, type: Type, node: form.Value) -> None: ...
    def may_change(self, *nodes: form.Operand) -> bool: ...
    def bind(self, temporary: form.Temporary, node: form.Value) -> None: ...


def operands_of(node: form.Apply) -> list[form.Value]:
    """A plain number among them becomes a constant."""
    return [
        each if isinstance(each, form.Value) else form.number(node.at, each)
        for each in node.operands
        if isinstance(each, form.Value | int)
    ]


def is_same(one: object, other: object) -> bool:
    """Whether two places or values are spelled alike, and evaluating them has no effect."""
    if isinstance(one, form.Temporary) or not isinstance(one, form.Value | form.Place):
        if isinstance(one, list | tuple) and isinstance(other, list | tuple):
            return len(one) == len(other) and all(map(is_same, one, other))
        return one is other or (isinstance(one, int | str | bytes) and one == other)
    is_pure = not isinstance(one, form.Call | form.Buffer) and not (
        isinstance(one, form.Apply) and "." in one.operation
    )
    return (
        is_pure
        and type(one) is type(other)
        and all(is_same(getattr(one, name), getattr(other, name)) for name in one._fields[2:])
    )
