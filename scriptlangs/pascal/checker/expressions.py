"""Takes the syntax of an expression apart, and has each piece checked."""

from collections.abc import Iterable

from scriptlangs.pascal.checker.calls import Calls
from scriptlangs.pascal.checker.context import Context, Wanted, faulty
from scriptlangs.pascal.checker.operators import Operators
from scriptlangs.pascal.checker.scopes import WithField
from scriptlangs.pascal.checker.values import literal
from scriptlangs.pascal.checker.variables import Variables
from scriptlangs.pascal.model import tree, types
from scriptlangs.pascal.model.symbols import NamedConstant, NamedType, Routine, Symbol, Variable
from scriptlangs.pascal.model.tree import Expression
from scriptlangs.pascal.model.types import UNKNOWN, Type
from scriptlangs.pascal.syntax import nodes


class Expressions:
    def __init__(self, context: Context) -> None:
        self.context = context
        self.variables = Variables(context)
        self.calls = Calls(self)
        self._operators = Operators(context)

    def check(self, node: nodes.Expression, wanted: Wanted = "value") -> Expression:
        checked: Expression
        match node:
            case nodes.Name():
                checked = self.named(node, self.context.look_up(node, wanted))
            case nodes.Constant():
                checked = literal(node.at, node.value)
            case nodes.Binary():
                left = self.check(node.left)
                like = left.type if node.operator != "in" else UNKNOWN
                checked = self._operators.binary(node, left, self.check(node.right, like))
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
        if isinstance(symbol, Routine) and symbol.result and symbol.parameters:  # noqa: SIM102
            if not self.context.iso and self.context.is_inside(symbol):  # the result so far
                result = self.variables.access(node.at, symbol.result)
                return tree.ValueOf(node.at, result.type, result)
        return self.calls.named(node, node, symbol, [], is_statement=False)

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
        if not isinstance(value, tree.Constant) or value.type is types.NIL:
            hint = None
            if isinstance(value, tree.Access):
                hint = f"'{value.variable.name}' is a variable; this must be known before the run"
            message = "a constant number, character or string is needed here"
            return self.context.error(node, message, hint)
        return literal(node.at, value.value) if value.type is types.ANY_STRING else value

    def skim(self, arguments: Iterable[nodes.Expression]) -> None:
        """Check the arguments of a faulty call, as far as that can be done without it."""
        for each in arguments:
            each = each.value if isinstance(each, nodes.Formatted) else each
            if isinstance(each, nodes.Name):
                self.context.look_up(each)
            elif not isinstance(each, nodes.Omitted):
                self.check(each)
