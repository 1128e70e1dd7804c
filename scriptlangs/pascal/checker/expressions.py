"""Takes the syntax of an expression apart, and has each piece checked."""

from collections.abc import Iterable

from scriptlangs.pascal.checker.calls import Calls
from scriptlangs.pascal.checker.context import Context, Wanted, faulty
from scriptlangs.pascal.checker.operators import Operators
from scriptlangs.pascal.checker.scopes import WithField
from scriptlangs.pascal.checker.values import literal
from scriptlangs.pascal.checker.variables import Variables
from scriptlangs.pascal.model import tree, types
from scriptlangs.pascal.model.symbols import (
    NamedConstant,
    NamedType,
    Procedural,
    Routine,
    Symbol,
    Variable,
)
from scriptlangs.pascal.model.tree import Expression
from scriptlangs.pascal.model.types import UNKNOWN, Type
from scriptlangs.pascal.syntax import nodes


class Expressions:
    def __init__(self, context: Context) -> None:
        self.context = context
        self.variables = Variables(context)
        self.calls = Calls(self)
        self._operators = Operators(context)
        self._previewed: dict[nodes.Expression, Expression] = {}

    def check(self, node: nodes.Expression, wanted: Wanted = "value") -> Expression:
        if self._previewed and node in self._previewed:
            return self._previewed.pop(node)
        checked: Expression
        match node:
            case nodes.Name():
                symbol = self.context.look_up(node, wanted)
                if (
                    isinstance(wanted, Procedural)
                    and isinstance(symbol, Routine)
                    and not self._is_result(symbol)
                ):
                    checked = self._routine_value(node, symbol, wanted)
                else:
                    checked = self.named(node, symbol)
            case nodes.Constant():
                checked = self.context.literal(node.at, node.value)
            case nodes.Binary():
                checked = self._binary(node)
            case nodes.Index():
                base = self.check(node.base, "array")
                checked = self.variables.index(node.at, base, self.check(node.index))
            case nodes.Select() | nodes.SelectByText() | nodes.Call():
                checked = self.calls.check(node, is_statement=False)
            case nodes.Parenthesized():
                checked = self.check(node.inner, wanted)
                if tree.is_variable(checked):
                    checked = tree.ValueOf(node.at, checked.type, checked)
            case nodes.Dereference():
                checked = self.variables.dereference(self.check(node.base, "pointer"))
            case nodes.Unary():
                checked = self._operators.unary(node, self.check(node.operand, wanted))
            case nodes.SetConstructor() | nodes.Tuple() if isinstance(wanted, types.DynamicArray):
                from scriptlangs.pascal.checker.turbo.arguments import array_literal

                checked = array_literal(self, node, wanted)
            case nodes.Tuple() | nodes.RecordValue():
                message = "a list in parentheses can only be the value of a typed constant"
                checked = self.context.error(
                    node, message, "a real is written with a point, as in 1.5"
                )
            case nodes.Slice():
                self.skim([node.base, node.low, node.high])
                message = "a range of elements can only be the argument for an open array"
                checked = self.context.error(node, message, "copy takes a part of a string")
            case nodes.Address():
                checked = self._address(node, wanted)
            case nodes.SetConstructor():
                ends = [filter(None, (each.low, each.high)) for each in node.members]
                checked = self._operators.set(node, [[*map(self.check, each)] for each in ends])
            case nodes.Formatted():
                self.skim([node])
                hint = "a call gives only values, without their types"
                checked = self.context.error(
                    node, "only write, writeln and str take a width after ':'", hint
                )
            case _:
                checked = self.context.error(node, "an argument is missing here")
        checked.span = node.span
        return checked

    def _binary(self, node: nodes.Binary) -> Expression:
        wanted: Wanted = "value"
        if (
            self.context.turbo
            and node.operator == "+"
            and isinstance(node.left, nodes.SetConstructor)
        ):
            other = self.preview(node.right, wanted)  # which tells a set from an array
            wanted = other.type if other else wanted
        left = self.check(node.left, wanted)
        if node.operator in ("is", "as"):
            from scriptlangs.pascal.checker.turbo.members import class_operation

            return class_operation(self.context, node, left)
        right = self.check(node.right, left.type if node.operator != "in" else UNKNOWN)
        are_references = all(it.type.is_reference or it.type is types.NIL for it in (left, right))
        if self.context.turbo and not are_references:
            left, right = self.variables.called(left), self.variables.called(right)
        return self._operators.binary(node, left, right)

    def named(self, node: nodes.Name, symbol: Symbol | None) -> Expression:
        if isinstance(symbol, Variable):
            return self.variables.access(node.at, symbol)
        if isinstance(symbol, NamedConstant):
            return tree.Constant(node.at, symbol.type, symbol.value)
        if isinstance(symbol, WithField):
            return tree.FieldAccess(node.at, symbol.type, symbol.record, symbol.field)
        if isinstance(symbol, NamedType):
            message = f"'{node.name}' is a type, and a value is needed here"
            return self.context.error(
                node, message, f"declare a variable of it: var x: {node.name};"
            )
        if (
            isinstance(symbol, Routine)
            and (function := self._is_result(symbol))
            and function.result
        ):
            result = self.variables.access(node.at, function.result)
            function.assigns_result |= self.context.turbo
            return result if self.context.turbo else tree.ValueOf(node.at, result.type, result)
        return self.calls.named(node, node, symbol, [], is_statement=False)

    def _is_result(self, symbol: Routine) -> Routine | None:
        """The function whose result so far this bare name stands for, where it is no call."""
        context = self.context
        function = next(filter(context.is_inside, symbol.overloads or [symbol]), None)
        is_no_call = function and (
            function.parameters or (context.turbo and not context.dialect.is_borland)
        )
        return function if function and function.result and is_no_call and not context.iso else None

    def _address(self, node: nodes.Address, wanted: Wanted) -> Expression:
        operand = node.operand
        symbol = (
            self.context.scopes.find(operand.name.lower())
            if isinstance(operand, nodes.Name)
            else None
        )
        if isinstance(operand, nodes.Name) and isinstance(symbol, Routine):
            self.context.note_use(operand, symbol)
            return self._routine_value(operand, symbol, wanted)
        variable = self.check(operand, "variable")
        whole = tree.whole(variable)
        if not (isinstance(whole, tree.Access) and whole.variable.is_constant):
            variable = self.variables.changeable(variable, "what follows '@'")
        if variable.type is UNKNOWN or (
            isinstance(variable.type, Procedural) and self.context.dialect.is_borland
        ):
            return variable
        self.variables.alias(variable)
        self.context.uses.add("addresses")
        type = types.Pointer(variable.type, str(variable.type))
        type.is_loose = True
        cell = tree.CellOf(node.at, variable.type, variable)
        return tree.Operation(node.at, type, "turbo.pointers.address_of", [cell])

    def _routine_value(self, node: nodes.Name, symbol: Routine, wanted: Wanted) -> Expression:
        fitting = [
            it
            for it in symbol.overloads
            if isinstance(wanted, Type) and types.same(Procedural(it), wanted)
        ]
        routine = fitting[0] if fitting else symbol
        if routine.code:
            hint = f"declare a {routine.kind} of your own that calls it"
            return self.context.error(node, f"the built-in '{routine.name}' cannot be passed", hint)
        return tree.RoutineValue(node.at, Procedural(routine), routine)

    def preview(self, node: nodes.Expression, wanted: Wanted) -> Expression | None:
        """Check it now, and give the same to the next `check`; None if its use decides."""
        if isinstance(node, nodes.SetConstructor | nodes.Slice):
            return None
        checked = self._previewed[node] = self.check(node, wanted)
        return checked

    def value(self, node: nodes.Expression, type: Type, what: str) -> Expression:
        return self.variables.coerce(self.check(node, type), type, what)

    def constant(self, node: nodes.Expression) -> Expression:
        """A `Constant`, or else an expression of unknown type."""
        plain = node.operand if isinstance(node, nodes.Unary) and node.operator != "not" else node
        if not isinstance(plain, nodes.Name | nodes.Constant):
            self.context.extension(node, "expressions as constants")
        value = self.check(node, "constant")
        if value.type is UNKNOWN:
            return faulty(node)
        if self.context.turbo:
            from scriptlangs.pascal.checker.folding import folded

            value = folded(value)
        if not isinstance(value, tree.Constant) or (
            value.type is types.NIL and not self.context.turbo
        ):
            hint = None
            if isinstance(value, tree.Access):
                hint = f"'{value.variable.name}' is a variable; this must be known before the run"
            message = "a constant number, character or string is needed here"
            return self.context.error(node, message, hint)
        return literal(node.at, value.value) if isinstance(value.type, types.String) else value

    def skim(self, arguments: Iterable[nodes.Expression]) -> None:
        """Check the arguments of a faulty call, as far as that can be done without it."""
        for each in arguments:
            each = each.value if isinstance(each, nodes.Formatted) else each
            if isinstance(each, nodes.Name):
                self.context.look_up(each)
            elif not isinstance(each, nodes.Omitted):
                self.check(each)
