"""`for .. in`, `case` on strings, `try` and `raise`."""

from collections.abc import Callable

from scriptlangs.pascal.checker.operands import Operands
from scriptlangs.pascal.checker.values import convert, describe, is_assignable
from scriptlangs.pascal.model import tree, types
from scriptlangs.pascal.model.symbols import NamedType, Variable
from scriptlangs.pascal.model.tree import Expression, Operation, Statement, WithRecord
from scriptlangs.pascal.model.turbo import UNTYPED, ExceptionClass
from scriptlangs.pascal.model.types import ANY_STRING, BOOLEAN, UNKNOWN, DynamicArray, Ordinal
from scriptlangs.pascal.syntax import nodes


class TurboStatements:
    def __init__(self, operands: Operands, check: Callable[[nodes.Statement], Statement]) -> None:
        self._operands = operands
        self._context = operands.context
        self._check = check
        self._handled: list[WithRecord] = []  # the exceptions of the handlers now open

    def check(self, node: nodes.Statement) -> Statement:
        match node:
            case nodes.ForIn():
                return self._for_in(node)
            case nodes.TryFinally():
                return tree.Try(node.at, self._check(node.body), None, self._check(node.closing))
            case nodes.TryExcept():
                return self._try_except(node)
        assert isinstance(node, nodes.Raise)
        if node.value is None and not self._handled:
            self._context.error(node, "'raise' alone can only stand after 'except'")
            return tree.Compound(node.at, [])
        value = self._operands.check(node.value) if node.value else self._handled[-1]
        if node.value and value.type is not UNKNOWN and not isinstance(value.type, ExceptionClass):
            hint = "write raise Exception.Create('...')"
            self._context.error(value, f"'raise' needs an exception, not {describe(value)}", hint)
        return _throw(node.at, value)

    def _for_in(self, node: nodes.ForIn) -> Statement:
        at, operands = node.at, self._operands
        target = operands.variables.changeable(operands.check(node.variable, "variable"), "it")
        collection, element = self._collection(node.collection, target.type)
        item = WithRecord(at, element)
        step = tree.Assignment(
            at, target, operands.variables.coerce(item, target.type, "each item")
        )
        self._context.loop_depth += 1
        body = self._check(node.body)
        self._context.loop_depth -= 1
        return tree.ForEach(at, item, collection, tree.Compound(at, [step, body]))

    def _collection(
        self, node: nodes.Expression, wanted: types.Type
    ) -> tuple[Expression, types.Type]:
        """What to go through, and the type of its items."""
        context, at = self._context, node.at
        named = context.scopes.find(node.name.lower()) if isinstance(node, nodes.Name) else None
        if (
            isinstance(node, nodes.Name)
            and isinstance(named, NamedType)
            and isinstance(named.type, Ordinal)
        ):
            context.note_use(node, named)
            return Operation(at, UNKNOWN, "span", [named.type.low, named.type.high]), named.type
        is_list = isinstance(node, nodes.SetConstructor) and not isinstance(wanted, Ordinal)
        value = self._operands.check(node, DynamicArray(wanted) if is_list else "value")
        type = value.type
        if isinstance(type, types.Array | DynamicArray):
            element = type.element
            while isinstance(element, types.Array) and not is_assignable(element, wanted):
                value, element = (
                    Operation(at, UNKNOWN, "turbo.arrays.flattened", [value]),
                    element.element,
                )
            return value, element
        if isinstance(type, types.Set):
            return Operation(at, type, "sorted", [value]), type.base or wanted
        if types.is_text(type):
            return convert(value, ANY_STRING), types.CHAR
        if type is not UNKNOWN:
            context.error(value, f"'for ... in' needs an array, a string or a set, not {type}")
        return value, UNKNOWN

    def string_case(self, node: nodes.Case, selector: Expression) -> Statement:
        at, found = node.at, WithRecord(node.at, ANY_STRING)

        def compare(symbol: str, written: nodes.Expression) -> Expression:
            constant = self._operands.constant(written)
            constant.span = written.span
            text = self._operands.variables.coerce(constant, ANY_STRING, "this case constant")
            return tree.Binary(at, BOOLEAN, symbol, found, text)

        def matches(each: nodes.Range) -> Expression:
            if each.high is None:
                return compare("=", each.low)
            return tree.Binary(
                at, BOOLEAN, "and", compare(">=", each.low), compare("<=", each.high)
            )

        arms = [
            (
                Operation(at, BOOLEAN, "or", [*map(matches, arm.constants)]),
                self._check(arm.statement),
            )
            for arm in node.arms
        ]
        rest = self._check(node.otherwise) if node.otherwise else tree.Compound(at, [])
        for condition, statement in reversed(arms):
            rest = tree.If(at, condition, statement, rest)
        return tree.With(at, convert(selector, ANY_STRING), found, rest)

    def _try_except(self, node: nodes.TryExcept) -> Statement:
        at, body, caught = node.at, self._check(node.body), WithRecord(node.at, UNTYPED)
        self._handled.append(caught)
        arms = [self._handler(each, caught) for each in node.handlers]
        rest = self._check(node.otherwise) if node.otherwise else _throw(at, caught)
        self._handled.pop()
        for condition, statement in reversed(arms):
            rest = tree.If(at, condition, statement, rest)
        return tree.Try(at, body, caught, rest)

    def _handler(self, node: nodes.Handler, caught: WithRecord) -> tuple[Expression, Statement]:
        at, context = node.at, self._context
        symbol = context.look_up(node.type, "type")
        type = symbol.type if symbol else UNKNOWN
        if symbol and not (isinstance(symbol, NamedType) and isinstance(type, ExceptionClass)):
            type = context.error(node.type, f"'{node.type.name}' is no class of exceptions").type
        statements: list[Statement] = []
        with context.scopes.inner(node.span) as scope:
            if node.name:
                variable = Variable(node.name.name, type, context.routine, scope.depth)
                variable.serial = context.next_serial()
                context.routine.variables.append(variable)
                context.declare(node.name, variable)
                statements.append(tree.Assignment(at, tree.Access(at, type, variable), caught))
            statements.append(self._check(node.statement))
        return Operation(at, BOOLEAN, "exceptions.is_a", [caught, type.name]), tree.Compound(
            at, statements
        )


def _throw(at: int, exception: Expression) -> Statement:
    return tree.CallStatement(at, Operation(at, UNKNOWN, "exceptions.throw", [exception]))
