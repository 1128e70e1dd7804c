"""The constants of a `case`, in a statement or in a record."""

from bisect import bisect_left

from scriptlangs.core.intervals import Interval
from scriptlangs.pascal.checker.operands import Operands
from scriptlangs.pascal.checker.values import describe
from scriptlangs.pascal.model import tree, types
from scriptlangs.pascal.model.types import UNKNOWN, Ordinal, Type
from scriptlangs.pascal.syntax import nodes


class CaseConstants:
    """Those of one `case`. `taken` has all their values so far, sorted."""

    def __init__(self, operands: Operands, type: Type) -> None:
        self._operands = operands
        self._type = type
        self.taken: list[Interval] = []

    def add(self, constants: list[nodes.Range]) -> list[Interval]:
        ranges, type, taken, error = [], self._type, self.taken, self._operands.context.error
        for each in constants:
            first = self._value(each.low)
            last = self._value(each.high) if each.high else first
            if first is None or last is None or not isinstance(type, Ordinal):
                continue
            index = bisect_left(taken, (last + 1,))
            if first > last:
                error(each, f"the range {type.show(first)}..{type.show(last)} is empty")
            elif index and taken[index - 1][1] >= first:
                twice = type.show(max(first, taken[index - 1][0]))
                error(each, f"the case constant {twice} appears twice")
            else:
                taken.insert(index, (first, last))
                ranges.append((first, last))
        return ranges

    def _value(self, node: nodes.Expression) -> int | None:
        value, type = self._operands.constant(node), self._type
        if not types.compatible(value.type, type):
            message = f"this case constant must be {type}, not {describe(value)}"
            self._operands.context.error(node, message)
            return None
        number = tree.integer_in(value)
        return None if number is None or value.type is UNKNOWN else int(number)
