"""Free Pascal evaluates the arguments that hold calls first, and those from right to left."""

from typing import TypeVar

from scriptlangs.core.syntax.nodes import walk
from scriptlangs.pascal.lowering import form
from scriptlangs.pascal.lowering.context import Context
from scriptlangs.pascal.lowering.form import Value
from scriptlangs.pascal.model import tree

_Operand = TypeVar("_Operand", Value, form.Operand)
_PURE = tree.Constant, tree.Binary, tree.Unary, tree.Convert, tree.Cast, tree.RoutineValue


class ArgumentOrder:
    """That of one call. Nothing changes where no program could tell."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._calls = context.calls
        self._early: list[Value] = []
        self._earlier: list[tree.Expression] = []
        self._matters = False

    def add(self, node: tree.Expression, value: Value) -> Value:
        """Note the argument that has just been lowered."""
        has_call, self._calls = self._calls != self._context.calls, self._context.calls
        if self._context.turbo and not isinstance(value, form.Reference):
            if has_call:
                self._matters = (
                    self._matters or bool(self._early) or not all(map(_is_steady, self._earlier))
                )
                self._early.append(value)
            else:
                self._earlier.append(node)
        return value

    def applied(self, call: Value, operands: list[_Operand]) -> Value:
        """The call, whose list of `operands` is changed in place."""
        if not self._matters:
            return call
        names = {value: form.Temporary(value.at, value.type) for value in reversed(self._early)}
        for index, each in enumerate(operands):
            if isinstance(each, Value) and each in names:
                operands[index] = form.load(names[each])
        if isinstance(call, form.Apply):
            call.operands = operands
        bindings = [(name, value) for value, name in names.items()]
        return form.bounded(form.After(call.at, call.type, bindings, call), call.bounds)


def _is_steady(node: tree.Expression) -> bool:
    """Whether no call can change its value."""
    return all(
        not (
            it.variable.is_shared
            or it.variable.is_aliased
            or it.variable.by_reference
            or it.type.is_aggregate
        )
        if isinstance(it, tree.Access)
        else isinstance(it, _PURE)
        for it in walk(node)
    )
