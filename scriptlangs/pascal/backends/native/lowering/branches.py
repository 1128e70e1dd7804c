"""Conditions and `case`, as jumps."""

from contextlib import ExitStack

from scriptlangs.core.intervals import Interval
from scriptlangs.core.native import subset, values
from scriptlangs.core.native.code import Label
from scriptlangs.core.native.values import Value, binary, negation
from scriptlangs.core.syntax.nodes import walk
from scriptlangs.pascal.backends.native.lowering.expressions import Expressions
from scriptlangs.pascal.backends.native.lowering.parts import operands_of
from scriptlangs.pascal.backends.native.lowering.places import is_outside
from scriptlangs.pascal.lowering import form
from scriptlangs.pascal.model import types

_MOST_SPECULATED = 7
_MAX_TABLE_SIZE = 4096
_MAX_CHAINED_RANGES = 3


def _is_single_test(condition: form.Value) -> bool:
    return not (isinstance(condition, form.Apply) and condition.operation in ("and", "or"))


def _is_cheap(assignment: form.Assign) -> bool:
    """Whether its value can be worked out in a few steps that never fail."""
    nodes = list(walk(assignment.value))
    return len(nodes) <= _MOST_SPECULATED and all(
        isinstance(each, form.Constant | form.Load | form.Named)
        or (isinstance(each, form.Narrow) and not each.traps)
        or (isinstance(each, form.Apply) and each.operation in ("+", "-", "^", "|", "&", "negate"))
        for each in nodes
    )


class Branches:
    def __init__(self, expressions: Expressions) -> None:
        self._values = expressions
        self._frame = expressions.frame
        self._code = expressions.frame.code

    def branch(self, condition: form.Value, truth: bool, label: Label) -> None:
        """Go to the label if the condition has this truth."""
        frame, code = self._frame, self._code
        name = condition.operation if isinstance(condition, form.Apply) else ""
        if isinstance(condition, form.Apply) and name == "not":
            self.branch(operands_of(condition)[0], not truth, label)
        elif isinstance(condition, form.Apply) and name == ("or" if truth else "and"):
            for each in operands_of(condition):
                self.branch(each, truth, label)
        elif isinstance(condition, form.Apply) and name in ("and", "or"):
            *first, last = operands_of(condition)
            with code.block() as settled:
                for each in first:
                    self.branch(each, not truth, settled)
                self.branch(last, truth, label)
        else:
            with frame.reusing():
                test = frame.atom(values.truth(self._values.value(condition)))
                frame.settle()
                code.branch(label, test if truth else negation(test))

    def choose(self, node: form.If) -> bool:
        """Where each branch only sets one number, do without a jump: it is often mispredicted."""
        frame, branches = self._frame, [*node.then, *node.otherwise]
        if len(node.then) != 1 or len(branches) > 2 or not _is_single_test(node.condition):
            return False
        assignments = [each for each in branches if isinstance(each, form.Assign)]
        variables = {getattr(each.place, "variable", None) for each in assignments}
        variable = variables.pop() if len(variables) == 1 else None
        if (
            len(assignments) < len(branches)
            or variable not in frame.locals
            or variable.by_reference
        ):
            return False
        if not isinstance(variable.type, types.Ordinal) or not all(map(_is_cheap, assignments)):
            return False
        test = frame.code.let(values.truth(self._values.value(node.condition)))
        given = [frame.atom(self._values.value(each.value)) for each in assignments]
        local = frame.locals[variable]
        self._code.assign(local, frame.call(subset.select, *[*given, local][:2], test))
        return True

    def blocks(self, count: int, stack: ExitStack) -> list[tuple[Label, ExitStack]]:
        """Nested blocks, the innermost first, each with what ends it."""
        blocks = []
        for _ in range(count):
            ending = stack.enter_context(ExitStack())
            blocks.append((ending.enter_context(self._code.block()), ending))
        return blocks[::-1]

    def dispatch(self, selector: Value, cases: list[tuple[Interval, Label]], rest: Label) -> None:
        code = self._code
        if len(cases) <= _MAX_CHAINED_RANGES:
            for (low, high), label in cases:
                code.branch(label, negation(is_outside(binary(selector, "-", low), high - low + 1)))
            code.branch(rest)
            return
        first, last = cases[0][0][0], cases[-1][0][1]
        if 0 <= last - first < min(_MAX_TABLE_SIZE, 64 * len(cases)):
            labels = [rest] * (last - first + 1)
            for (low, high), label in cases:
                labels[low - first : high - first + 1] = [label] * (high - low + 1)
            index = self._frame.atom(binary(selector, "-", first))
            code.branch(rest, is_outside(index, len(labels)))
            code.branch_among(index, labels, rest)
            return
        half = len(cases) // 2
        with code.if_(binary(selector, "<", cases[half][0][0])):
            self.dispatch(selector, cases[:half], rest)
        self.dispatch(selector, cases[half:], rest)
