"""Routines and the main program, as Python functions.

The program's own routines, and the variables that they use, are Python globals; all else is local.
"""

import ast
from typing import Any

from scriptlangs.core.python.unit import Unit
from scriptlangs.core.syntax.nodes import Node
from scriptlangs.core.syntax.source import Source
from scriptlangs.pascal import nodes, types
from scriptlangs.pascal.codegen.base import Function
from scriptlangs.pascal.codegen.scanning import Scanner
from scriptlangs.pascal.codegen.statements import Statements
from scriptlangs.pascal.codegen.variables import is_boxed
from scriptlangs.pascal.runtime import checks, heap
from scriptlangs.pascal.runtime.storage import is_simple
from scriptlangs.pascal.symbols import Routine, Variable

# In simple values; those of the stack take about a gigabyte.
_LARGE_ROUTINE = 256
_MAX_STACKED_CELLS = 1 << 27


class Generator(Statements):
    def generate(self, source: Source) -> tuple[Unit, dict[str, Any]]:
        self._thrown, self.scanner = set(), Scanner()
        block, main = self.program.block, self.program.main
        definitions = self._definitions(block.declarations)
        self.function = Function(main)
        self.build.offset = block.at
        body = self._locals(main) + self._bind_arguments() + self.statement(block.body)
        definitions.append(self._define("main", [], body, main.name, block))
        return Unit(source, self.build, self.prelude + definitions), self.constants

    def _definitions(self, declarations: list[Node]) -> list[ast.stmt]:
        definitions = []
        for each in declarations:
            if isinstance(each, nodes.RoutineDeclaration) and each.routine and each.body:
                outer, self.function = self.function, Function(each.routine)
                self.build.offset = each.at
                if isinstance(each.body, nodes.Block):
                    definitions.append(self._routine(each.routine, each.body))
                else:
                    definitions.append(self._external_wrapper(each.routine))
                self.function = outer
        return definitions

    def _parameter_names(self, routine: Routine) -> list[str]:
        names = []
        for each in routine.parameters:
            names.append(self.name_of(each))
            if isinstance(each, Variable) and each.by_reference and is_simple(each.type):
                names.append(f"key_{names[-1]}")
        return names

    def _routine(self, routine: Routine, block: nodes.Block) -> ast.stmt:
        build = self.build
        heading = self._locals(routine) + self._definitions(block.declarations)
        if "read" in self.program.uses:
            self.scanner.note(routine, block.body)
        body = self.statement(block.body, is_last=True)
        build.offset = block.at
        if routine.result and not _always_returns(body):
            body += self.finish()
        if routine.result:
            heading.insert(0, build.assign(self.name_of(routine.result), build.constant(None)))
        closings = [
            build.do(self.invoke(heap.close_files, self.name_of(each), self.refer(each.type)))
            for each in routine.variables
            if each.type.holds_file
        ]
        if closings:
            body = [build.try_(body, finally_=closings)]
        names, body = self._parameter_names(routine), self._metered(routine, heading + body)
        return self._define(self.name_of(routine), names, body, routine.name, block)

    def _metered(self, routine: Routine, body: list[ast.stmt]) -> list[ast.stmt]:
        """Large routines count their variables, or memory would end before the call stack did."""
        build = self.build
        cells = sum(
            each.type.cells
            for each in (*routine.parameters, *routine.variables)
            if isinstance(each, Variable) and not each.by_reference
        )
        if cells < _LARGE_ROUTINE:
            return body
        stacked, size = build.attribute("machine", "stacked_cells"), build.constant(cells)
        is_full = build.compare(stacked, ">", build.constant(_MAX_STACKED_CELLS))
        return [
            build.if_(is_full, [build.do(self.invoke(checks.stack_overflow))]),
            build.update(stacked, "+", size),
            build.try_(body, finally_=[build.update(stacked, "-", size)]),
        ]

    def _external_wrapper(self, routine: Routine) -> ast.stmt:
        """An external routine as a Python function, so that it can be passed as a parameter."""
        arguments: list[nodes.Expression] = []
        for each in routine.parameters:
            assert isinstance(each, Variable)
            arguments.append(nodes.Access(self.build.offset, each))
            arguments[-1].type = each.type
        call = nodes.RoutineCall(self.build.offset, routine, arguments)
        body = [self.build.return_(self.call(call))]
        return self.build.function(self.name_of(routine), self._parameter_names(routine), body)

    def _define(
        self, name: str, parameters: list[str], body: list[ast.stmt], title: str, block: Node
    ) -> ast.stmt:
        build, function = self.build, self.function
        build.offset = block.at
        heading = build.global_(function.globals) + build.nonlocal_(function.nonlocals)
        return build.function(name, parameters, heading + body, title)

    def _locals(self, routine: Routine) -> list[ast.stmt]:
        build = self.build
        statements = [
            build.assign(self.name_of(each), build.list_of(self.name_of(each)))
            for each in routine.parameters
            if isinstance(each, Variable) and is_boxed(each)
        ]
        for each in routine.variables:
            value = self.fresh(each.type)
            self.note_assignment(each, rebinding=True)
            value = build.list_of(value) if is_boxed(each) else value
            statements.append(build.assign(self.name_of(each), value))
        return statements

    def _bind_arguments(self) -> list[ast.stmt]:
        build, statements = self.build, []
        for number, each in enumerate(self.program.parameters, 1):
            argument = build.method("machine", "argument", build.constant(number))
            place = self.variable(each)
            if isinstance(each.type, types.File):
                statements.append(build.assign(build.attribute(place, "name"), argument))
            elif isinstance(each.type, types.String):
                value = self.convert(argument, types.ANY_STRING, each.type, checked=True)
                statements.append(build.assign(place, value))
        return statements

    def finish(self) -> list[ast.stmt]:
        build, routine = self.build, self.function.routine
        if routine.result is None:
            return [build.return_()]
        result = self.name_of(routine.result)
        is_set = build.compare(result, "is not", build.constant(None))
        failure = self.invoke(checks.no_result, self.text(routine.name))
        return [build.return_(build.choose(is_set, result, failure))]


def _always_returns(body: list[ast.stmt]) -> bool:
    last = body[-1] if body else None
    if isinstance(last, ast.If):
        return _always_returns(last.body) and _always_returns(last.orelse)
    return isinstance(last, ast.Return)
