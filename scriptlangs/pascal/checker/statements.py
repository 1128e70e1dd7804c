"""Statements."""

from contextlib import ExitStack
from functools import cached_property
from typing import TYPE_CHECKING

from scriptlangs.pascal.checker.calls import COM_CALL
from scriptlangs.pascal.checker.cases import CaseConstants
from scriptlangs.pascal.checker.expressions import Expressions
from scriptlangs.pascal.checker.labels import Labels
from scriptlangs.pascal.checker.scopes import WithField
from scriptlangs.pascal.checker.values import describe
from scriptlangs.pascal.model import tree, types
from scriptlangs.pascal.model.builtins import Builtin
from scriptlangs.pascal.model.symbols import NamedConstant, NamedType, Routine, Variable
from scriptlangs.pascal.model.tree import Expression, Statement
from scriptlangs.pascal.model.types import UNKNOWN, Ordinal
from scriptlangs.pascal.syntax import nodes

if TYPE_CHECKING:
    from scriptlangs.pascal.checker.turbo.statements import TurboStatements

_CONDITIONAL = (nodes.If, nodes.Case, nodes.While, nodes.For)


class Statements:
    def __init__(self, expressions: Expressions, labels: Labels) -> None:
        self._expressions = expressions
        self._context = expressions.context
        self._variables = expressions.variables
        self._labels = labels

    def check(self, node: nodes.Statement) -> Statement:
        context = self._context
        was_inevitable = context.is_inevitable
        if was_inevitable and (self._labels.jumps or isinstance(node, _CONDITIONAL)):
            context.is_inevitable = False
        checked = self._check(node)
        if isinstance(node, _CONDITIONAL):
            self._heed_empty_body(node)
        context.is_inevitable = was_inevitable
        return context.mark(node, checked) if context.mark else checked

    def _check(self, node: nodes.Statement) -> Statement:
        at = node.at
        match node:
            case nodes.Assignment():
                return self._assignment(node)
            case nodes.CallStatement():
                call = self._expressions.calls.check(node.call, True)
                return (
                    call.statement
                    if isinstance(call, tree.Effect)
                    else tree.CallStatement(at, call)
                )
            case nodes.Compound():
                return self.sequence(at, node.statements, self._labels.next_number())
            case nodes.If():
                condition, then = self._condition(node.condition, "if"), self.check(node.then)
                return tree.If(
                    at, condition, then, self.check(node.otherwise) if node.otherwise else None
                )
            case nodes.While():
                return tree.While(
                    at, self._condition(node.condition, "while"), self._loop_body(node.body)
                )
            case nodes.For():
                return self._for(node)
            case nodes.Repeat():
                body = self._loop_body(node.body)
                return tree.Repeat(at, body, self._condition(node.condition, "until"))
            case nodes.Case():
                return self._case(node)
            case nodes.With():
                return self._with(node)
            case nodes.Goto() if label := self._labels.jump(node):
                return tree.Goto(at, label)
            case nodes.Labelled():
                return self.sequence(at, [node], self._labels.next_number())
            case nodes.ForIn() | nodes.Raise() | nodes.TryExcept() | nodes.TryFinally():
                return self._turbo.check(node)
        return tree.Compound(at, [])

    @cached_property
    def _turbo(self) -> "TurboStatements":
        from scriptlangs.pascal.checker.turbo.statements import TurboStatements

        return TurboStatements(self._expressions, self.check)

    def _loop_body(self, node: nodes.Statement) -> Statement:
        self._context.loop_depth += 1
        body = self.check(node)
        self._context.loop_depth -= 1
        return body

    def _heed_empty_body(self, node: nodes.If | nodes.Case | nodes.While | nodes.For) -> None:
        if isinstance(node, nodes.If):
            word, body = "then", node.otherwise or node.then
        else:
            word, body = "do", node if isinstance(node, nodes.Case) else node.body
        if isinstance(body, nodes.Empty):
            from scriptlangs.pascal.checker.advice import warn_of_lost_body

            word = "else" if isinstance(node, nodes.If) and node.otherwise else word
            warn_of_lost_body(self._context.report, *node.span, word)

    def _condition(self, node: nodes.Expression, word: str) -> Expression:
        return self._expressions.value(node, types.BOOLEAN, f"the condition of '{word}'")

    def sequence(self, at: int, statements: list[nodes.Statement], region: int) -> tree.Compound:
        self._labels.regions.append(region)
        checked: list[Statement] = []
        for each in statements:
            if isinstance(each, nodes.Labelled):
                label, statement = self._labels.place(each.label), self.check(each.statement)
                checked.append(tree.Labelled(each.at, label, statement) if label else statement)
            elif not isinstance(each, nodes.Empty):
                checked.append(self.check(each))
        self._labels.regions.pop()
        return tree.Compound(at, checked)

    def _assignment(self, node: nodes.Assignment) -> Statement:
        expressions, written = self._expressions, node.target
        if isinstance(written, nodes.Name):
            target, what = self._named_target(written)
        else:
            target, what = expressions.check(written), "the value"
            if isinstance(target, tree.BuiltinCall) and target.builtin is COM_CALL:
                expressions.check(node.value)
                return tree.CallStatement(node.at, target)
            target = self._variables.changeable(target, "the left side of ':='")
            if isinstance(written, nodes.Select):
                what += f" for '{written.member.name}'"
        return tree.Assignment(node.at, target, expressions.value(node.value, target.type, what))

    def _named_target(self, name: nodes.Name) -> tuple[Expression, str]:
        """The variable, and what messages call a value for it."""
        context = self._context
        symbol = context.look_up(name, "variable")
        if isinstance(symbol, Routine):
            symbol = next(filter(context.is_inside, symbol.overloads), symbol)
            return self._result(name, symbol), f"the result of '{symbol.name}'"
        if isinstance(symbol, NamedConstant | Builtin | NamedType):
            kind = "built-in routine" if isinstance(symbol, Builtin) else symbol.kind
            message = f"'{name.name}' is a {kind}, so it cannot be assigned to"
            return context.error(name, message, "declare a variable under 'var'"), "it"
        target = self._expressions.named(name, symbol)
        return self._variables.changeable(target, "it"), f"the value for '{name.name}'"

    def _result(self, name: nodes.Name, function: Routine) -> Expression:
        error = self._context.error
        if function.is_garbled:
            return Expression(name.at, UNKNOWN)
        if function.result is None:
            return error(name, f"'{function.name}' is a procedure, so it has no result")
        if not self._context.is_inside(function):
            return error(name, f"the result of '{function.name}' can only be set inside it")
        function.assigns_result = True
        return self._variables.access(name.at, function.result)

    def _for(self, node: nodes.For) -> Statement:
        variable = self._control(self._expressions.check(node.variable, "variable"))
        # The bounds need to fit the variable only if the loop runs, which the run decides.
        type = variable.type if variable else UNKNOWN
        if isinstance(type, Ordinal) and not self._context.turbo:
            type = types.MIXED if type.high > types.INTEGER.high else type.host
        first = self._expressions.value(node.first, type, "the first value")
        last = self._expressions.value(node.last, type, "the last value")
        if variable is None:
            return self._loop_body(node.body)
        self._context.controls.append(variable)
        body = self._loop_body(node.body)
        self._context.controls.pop()
        return tree.For(node.at, variable, first, node.step, last, body)

    def _control(self, value: Expression) -> Variable | None:
        context = self._context
        if value.type is UNKNOWN:
            return None
        variable = value.variable if isinstance(value, tree.Access) else None
        hint = None
        if variable is None:
            fault = "a for loop must count with a whole variable"
        elif not isinstance(variable.type, Ordinal):
            fault = f"a for loop needs a variable of an ordinal type, not {variable.type}"
            hint = "count with an integer, or use a while loop"
        elif context.turbo and (variable not in context.controls or context.dialect.mode == "tp"):
            self._variables.changeable(value, "it")
            return variable
        elif variable.owner is not context.routine and not context.turbo:
            fault = f"a for loop needs a local variable, and '{variable.name}' is not"
            hint = f"declare '{variable.name}' under 'var' in {context.routine.name}"
        elif variable.by_reference or (variable.is_parameter and context.iso):
            fault = f"a for loop cannot count with the parameter '{variable.name}'"
        elif variable.changed_by and not (context.is_interactive or context.turbo):
            culprit = variable.changed_by.name
            fault = f"'{variable.name}' cannot control a for loop, since '{culprit}' changes it"
            hint = f"give '{culprit}' a variable of its own"
        elif variable in context.controls:
            fault = f"'{variable.name}' cannot be changed inside the for loop it controls"
            hint = "give the inner loop a variable of its own"
        else:
            return variable
        context.error(value, fault, hint)
        return None

    def _case(self, node: nodes.Case) -> Statement:
        selector = self._expressions.check(node.selector)
        if (
            self._context.turbo
            and types.is_text(selector.type)
            and not types.is_char(selector.type)
        ):
            return self._turbo.string_case(node, selector)
        if selector.type is types.VARIANT:
            first = node.arms and self._expressions.constant(node.arms[0].constants[0].low)
            type = first.type if first and isinstance(first.type, Ordinal) else types.INTEGER
            selector = self._variables.coerce(selector, type, "it")
        elif selector.type is not UNKNOWN and not isinstance(selector.type, Ordinal):
            message = f"'case' needs a value of an ordinal type, not {describe(selector)}"
            hint = "it takes integers, characters and enumerations; use 'if' for anything else"
            selector = self._context.error(selector, message, hint)
        constants = CaseConstants(self._expressions, selector.type)
        written, otherwise = list(node.arms), None
        rest: nodes.Statement | None = node.otherwise
        if not rest and (others := next(filter(self._is_others, written), None)):
            written.remove(others)
            rest = others.statement
        arms = [(constants.add(arm.constants), self.check(arm.statement)) for arm in written]
        if rest or self._context.turbo:
            otherwise = self.check(rest or nodes.Empty(node.at))
        return tree.Case(node.at, selector, arms, otherwise)

    def _is_others(self, arm: nodes.CaseArm) -> bool:
        """The WEB programs write `others:` for `otherwise`."""
        match arm.constants:
            case [nodes.Range(low=nodes.Name(name=name), high=None)] if name.lower() == "others":
                return not self._context.iso and not self._context.scopes.find(
                    self._context.dialect.fold(name)
                )
        return False

    def _with(self, node: nodes.With) -> Statement:
        records = []
        with ExitStack() as scopes:
            for each in node.records:
                record = self._expressions.check(each, "record")
                type, scope = record.type, scopes.enter_context(self._context.scopes.inner())
                if isinstance(type, types.Record) and (
                    tree.is_variable(record) or self._context.turbo
                ):
                    self._variables.hold(record)
                    records.append((record, found := tree.WithRecord(record.at, type)))
                    scope.symbols = {key: WithField(found, it) for key, it in type.by_name.items()}
                    span = each.span[1], node.span[1]
                    self._context.report.symbols.imports.append((span, type.by_name.values()))
                    continue
                scope.is_open = True
                if type is not UNKNOWN:
                    hint = "follow the pointer with '^'" if type.is_reference else None
                    message = f"'with' needs a record variable, not {describe(record)}"
                    self._context.error(record, message, hint)
            statement = self.check(node.body)
        for record, found in reversed(records):
            statement = tree.With(node.at, record, found, statement)
        return statement
