"""Python for statements, and the function around them."""

import ast
from functools import cached_property
from typing import TYPE_CHECKING

from scriptlangs.core.integers import INT32_MAX
from scriptlangs.core.python.builder import Builder
from scriptlangs.core.python.unit import Unit
from scriptlangs.core.syntax.analysis import compiling
from scriptlangs.core.syntax.source import Source
from scriptlangs.pil import nodes
from scriptlangs.pil.codegen.edits import Edits, changes, is_copy_of, is_variable, rebuilds
from scriptlangs.pil.codegen.operands import RUN, Operands
from scriptlangs.pil.codegen.ranges import Ranges

if TYPE_CHECKING:
    from scriptlangs.pil.codegen.origins import Origins

ENTRY = "script"


def generate(
    script: nodes.Script,
    source: Source,
    remember: bool = False,
    statements: "type[Statements] | None" = None,
) -> Unit:
    """With `remember`, variables come from `Runtime.remembered` and go back there at the end."""
    build = Builder()
    with compiling(source):
        operands = Operands(build, Ranges(script, start_at_zero=not remember), Edits(script))
        body = (statements or Statements)(build, operands, script).block(*script.statements)
        return Unit(source, build, [_define(build, operands, body, remember)])


def _define(build: Builder, operands: Operands, body: list[ast.stmt], remember: bool) -> ast.stmt:
    build.offset = 0
    opening, closing = [], []
    for name, parameter in operands.parameters.items():
        parameters = build.attribute(RUN, "parameters")
        method = "onward" if parameter.onward else "word"
        value = build.method(parameters, method, build.constant(parameter.number))
        opening.append(build.assign(name, value))
    for name, variable in operands.variables.items():
        value = build.constant("" if variable[0] == "$" else 0)
        if remember:
            store, key = build.attribute(RUN, "remembered"), build.constant(variable)
            value = build.method(store, "get", key, value)
            if name in operands.targets:
                kept = build.name(name)
                if variable[0] == "$":  # it is unbound if there was no memory to lengthen it
                    kept = build.method(
                        build.call("locals"), "get", build.constant(name), build.constant("")
                    )
                    kept = build.call("str", kept)
                closing.append(build.assign(build.index(store, key), kept))
        opening.append(build.assign(name, value))
    if closing:
        body = [build.try_(body, finally_=closing)]
    return build.function(ENTRY, [RUN], opening + body, "the script")


class Statements:
    def __init__(self, build: Builder, operands: Operands, script: nodes.Script) -> None:
        self._build = build
        self._operands = operands
        self._operators = operands.operators
        self._script = script

    @cached_property
    def _origins(self) -> "Origins":
        from scriptlangs.pil.codegen.origins import Origins

        return Origins(self._script)

    def block(self, *statements: nodes.Statement | None) -> list[ast.stmt]:
        generated = []
        for node in filter(None, statements):
            with self._build.at(node.at):
                generated += self._statement(node)
        return generated

    def _statement(self, node: nodes.Statement) -> list[ast.stmt]:
        build, operators = self._build, self._operators
        match node:
            case nodes.Assign() if node.target.is_string:
                return [self._assign_string(node)]
            case nodes.Assign():
                return operators.store(self._operands.target(node.target), node.value)
            case nodes.Perform():
                return [self._perform(node.call)]
            case nodes.Block():
                return self.block(*node.statements)
            case nodes.If():
                test = operators.condition(node.condition)
                return [build.if_(test, self.block(node.then), self.block(node.otherwise))]
            case nodes.While():
                return [build.while_(operators.condition(node.condition), self._round(node))]
            case nodes.For():
                return self._for(node)
        return []

    def _round(self, loop: nodes.While | nodes.For) -> list[ast.stmt]:
        return self.block(loop.body)

    def _assign_string(self, node: nodes.Assign) -> ast.stmt:
        build, operands, variable = self._build, self._operands, node.target.name
        name = operands.target(node.target)
        first, *rest = parts = nodes.joined_parts(node.value)
        if rest and is_variable(first, variable) and not changes(node.value, variable):
            # In this form CPython extends the string in place.
            return build.update(name, "+", operands.text(rest))
        value = self._operators.value(node.value)
        if operands.is_edited(node.target) and rebuilds(node):
            pieces = [self._part(each, variable) for each in parts]
            long = build.call(operands.for_long("rebuilt"), name, *pieces)
            value = operands.by_length(name, value, long)
        return build.assign(name, value)

    def _part(self, part: nodes.Expression, variable: str) -> ast.expr:
        """For `rebuilt`: a string, or the index and length of a piece of the variable."""
        build = self._build
        if is_variable(part, variable):
            return build.constant((1, INT32_MAX))
        if isinstance(part, nodes.Call) and is_copy_of(part, variable):
            return build.tuple_of(*map(self._operators.value, part.arguments[1:]))
        return self._operators.value(part)

    def _for(self, node: nodes.For) -> list[ast.stmt]:
        build, one = self._build, self._build.constant(1)
        counter = self._operands.target(node.counter)
        first, last = build.temporary("first"), build.temporary("last")
        start = [
            *self._operators.store(first, node.first),
            *self._operators.store(last, node.last),
            build.assign(counter, first),
        ]
        body = self._round(node)
        if not node.body_sets_counter:
            steps = build.call("range", first, build.binary(last, "+", one))
            return [*start, build.for_(counter, steps, body)]
        body.append(build.if_(build.compare(counter, ">=", last), [build.break_()]))
        body.append(build.update(counter, "+", one))
        loop = build.while_(build.constant(True), body)
        return [*start, build.if_(build.compare(first, "<=", last), [loop])]

    def _perform(self, call: nodes.Call) -> ast.stmt:
        build, operands = self._build, self._operands
        match call.name:
            case "halt":
                return build.return_()
            case "breathe":
                return build.do(build.method(build.attribute(RUN, "host"), "breathe"))
            case "strdel" | "strins":
                # The variable is read last, since another argument may change it.
                others = list(call.arguments)
                variable = others.pop(0 if call.name == "strdel" else 1)
                target = operands.target(variable)
                function = build.name(call.name)
                if operands.is_edited(variable):
                    function = operands.by_length(target, function, operands.for_long(call.name))
                values = map(self._operators.value, others)
                return build.assign(target, build.call(function, *values, target))
        line = operands.text(call.arguments)
        if call.name == "command":
            if self._origins.may_write_ctcp(call.arguments):
                line = build.method(RUN, "own_ctcp", line)
            if self._origins.is_outside_text(call.arguments):
                return build.do(build.method(RUN, "repeat", line))
        return build.do(build.method(build.attribute(RUN, "host"), call.name, line))
