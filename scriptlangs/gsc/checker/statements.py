"""Checks the statements of one function or block."""

from collections.abc import Sequence

from scriptlangs.gsc import tree
from scriptlangs.gsc.checker import advice, values
from scriptlangs.gsc.checker.commands import Commands, effect
from scriptlangs.gsc.checker.declarations import Declarations
from scriptlangs.gsc.checker.expressions import Expressions
from scriptlangs.gsc.checker.scopes import Scope
from scriptlangs.gsc.syntax import nodes
from scriptlangs.gsc.tree import Kind, Statement

_DEFINITIONS = {nodes.Function: "a function", nodes.Rule: "a line block", nodes.End: "'end'"}


class Statements:
    def __init__(self, declarations: Declarations, scope: Scope) -> None:
        self._declarations = declarations
        self._report = declarations.report
        self.scope = scope
        self.expressions = Expressions(declarations, scope)
        self._commands = Commands(declarations, scope, self.expressions)

    def sequence(self, statements: Sequence[nodes.Statement]) -> list[Statement]:
        return [checked for statement in statements for checked in self._statement(statement)]

    def _branch(self, statements: Sequence[nodes.Statement]) -> list[Statement]:
        return self.scope.branch(lambda: self.sequence(statements))

    def _statement(self, node: nodes.Statement) -> list[Statement]:
        at, expressions = node.at, self.expressions
        match node:
            case nodes.Command():
                return self._commands.check(node)
            case nodes.Print():
                return [self._print(node)]
            case nodes.Evaluate(_, value):
                if not isinstance(value, nodes.Call):
                    self._refuse_unused(value)
                    return []
                result = expressions.value(value)
                advice.on_dropped(self._report, value, result)
                return [tree.Do(at, result)]
            case nodes.If(_, condition, then, otherwise):
                test = expressions.condition(condition)
                return [tree.If(at, test, self._branch(then), self._branch(otherwise))]
            case nodes.While(_, condition, body):
                return self.scope.loop(
                    node,
                    lambda: tree.While(at, expressions.condition(condition), self._branch(body)),
                )
            case nodes.For():
                return self.scope.loop(node, lambda: self._for(node))
            case nodes.Jump():
                return self._jump(node)
        hint = "is a '}' missing above?"
        if isinstance(node, nodes.Rule) and isinstance(self.scope.owner, nodes.Rule):
            hint += " Inside a block, write if (CONDITION) { ... }"
        self._report.error(at, f"{_DEFINITIONS[type(node)]} can stand only at the top level", hint)
        return []

    def _refuse_unused(self, value: nodes.Expression) -> None:
        from scriptlangs.gsc.syntax.habits import advice_on_unused

        is_test = isinstance(value, nodes.Regex | nodes.Unary) or (
            isinstance(value, nodes.Binary) and value.operator not in "+-*/"
        )
        hint = advice_on_unused(nodes.variables_in(value), is_test and self.scope.owner is None)
        self._report.error(value, "this value is never used", hint)

    def _print(self, node: nodes.Print) -> Statement:
        if node.verb == "after":
            self._need_a_line(node.at, "after")
        elif node.value is None:
            self._need_a_line(node.at, node.verb, " without a value")
        value = values.apply(node.at, Kind.TEXT, "line_text")
        if node.value:
            value = self.expressions.text(node.value)
            advice.on_new_line(self._report, value)
            advice.on_names_in_text(self._report, value, self.scope.knows)
            advice.on_printed(self._report, node.value)
        if node.file is None:
            return effect(node.at, f"write_{node.verb}", value)
        if node.verb != "print":
            self._report.error(node, f"only 'print' can write to a file, not '{node.verb}'")
        return effect(node.at, "write_file", value, self.expressions.text(node.file))

    def _need_a_line(self, at: int, verb: str, how: str = "") -> None:
        if not isinstance(self.scope.owner, nodes.Rule | nodes.Function):
            message = f"'{verb}'{how} can stand only in a line block and the functions it calls"
            self._report.error(at, message)

    def _for(self, node: nodes.For) -> Statement:
        at, scope, name = node.variable.at, self.scope, node.variable.name
        table = self._declarations.table(node.table.at, node.table.name).value
        assert isinstance(table, tree.Table)
        key = variable = scope.variable(name)
        start: list[Statement] = []
        if variable.kind is Kind.NUMBER:
            key = scope.temporary(Kind.TEXT)
            start.append(tree.Set(at, variable, values.as_number(tree.Read(at, Kind.TEXT, key))))
        body = scope.branch(lambda: start + scope.note_set(at, name) + self.sequence(node.body))
        return tree.For(node.at, key, table, node.order, node.descending, body)

    def _jump(self, node: nodes.Jump) -> list[Statement]:
        at, verb, owner = node.at, node.verb, self.scope.owner
        if verb in ("break", "continue"):
            if not self.scope.loop_depth:
                hint = "'next' goes on to the next line" if isinstance(owner, nodes.Rule) else None
                self._report.error(at, f"'{verb}' can stand only inside a loop", hint)
            return [tree.Break(at) if verb == "break" else tree.Continue(at)]
        if verb == "return":
            if not isinstance(owner, nodes.Function):
                self._report.error(at, "'return' can stand only inside a function")
                return []
            kind = values.kind_of(owner.name)
            result = self.expressions.value(node.value) if node.value else None
            return [tree.Return(at, values.as_kind(result or values.default_of(at, kind), kind))]
        if verb == "exit":
            status = (
                [effect(at, "set_status", self.expressions.index(node.value))] if node.value else []
            )
            return [*status, effect(at, "exit_run"), tree.Leave(at)]
        self._need_a_line(at, verb)
        return [effect(at, "next_line" if verb == "next" else "next_file"), tree.Leave(at)]
