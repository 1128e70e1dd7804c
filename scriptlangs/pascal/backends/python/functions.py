"""Routines and the main program, as Python functions."""

import ast

from scriptlangs.core.python.unit import Unit
from scriptlangs.core.syntax.source import Source
from scriptlangs.pascal.backends.python.expressions import Expressions
from scriptlangs.pascal.backends.python.module import Module, Scope, is_boxed
from scriptlangs.pascal.backends.python.statements import Code, Statements
from scriptlangs.pascal.dialect import Dialect
from scriptlangs.pascal.lowering import form
from scriptlangs.pascal.model.symbols import Routine, Variable
from scriptlangs.pascal.model.types import is_simple
from scriptlangs.pascal.runtime import checks

# In simple values; those of the stack take about a gigabyte.
_LARGE_ROUTINE = 256
_MAX_STACKED_CELLS = 1 << 27


def generate(
    main: form.Function, source: Source, dialect: Dialect
) -> tuple[Unit, dict[str, object]]:
    """A unit that defines `main`, and the globals that it needs besides those of a run."""
    module = Module(main.routine)
    functions = Functions(module, Expressions(module, dialect))
    definitions = [functions.define(each) for each in (*main.inner, main)]
    return Unit(source, module.build, module.prelude + definitions), module.constants


class Functions:
    def __init__(self, module: Module, expressions: Expressions) -> None:
        self._module = module
        self._build = module.build
        self._expressions = expressions
        self._statements = Statements(module, self._expressions)

    def define(self, function: form.Function) -> ast.stmt:
        """The program's own routines stand beside `main`, and any other inside its parent."""
        build, module, routine = self._build, self._module, function.routine
        is_main = routine is module.main
        inner = [] if is_main else [self.define(each) for each in function.inner]
        module.scope = scope = Scope(routine)
        build.offset = function.at
        body = self._statements.block(function.body)
        if function.cleanup:
            body = [build.try_(body, finally_=self._statements.block(function.cleanup))]
        if routine.external:
            return build.function(module.name_of(routine), self._parameters(routine), body)
        body = self._locals(routine) + inner + body
        if scope.makes_calls and not is_main:
            body.insert(0, module.poll())
        body = body if is_main else self._metered(routine, body)
        body = build.global_(scope.globals) + build.nonlocal_(scope.nonlocals) + body
        name = "main" if is_main else module.name_of(routine)
        return build.function(name, self._parameters(routine), body, routine.name)

    def _parameters(self, routine: Routine) -> list[str]:
        names = []
        for each in routine.parameters:
            names.append(self._module.name_of(each))
            if isinstance(each, Variable) and each.by_reference and is_simple(each.type):
                names.append(f"key_{names[-1]}")
        return names

    def _locals(self, routine: Routine) -> Code:
        build, name_of = self._build, self._module.name_of
        statements = [
            build.assign(name_of(each), build.list_of(name_of(each)))
            for each in routine.parameters
            if isinstance(each, Variable) and is_boxed(each)
        ]
        if routine.result and routine.result not in routine.variables:
            statements.append(build.assign(name_of(routine.result), build.constant(None)))
        for each in routine.variables:
            self._module.rebinds(each)
            value = self._expressions.primitives.fresh(each.type)
            statements.append(
                build.assign(name_of(each), build.list_of(value) if is_boxed(each) else value)
            )
        return statements

    def _metered(self, routine: Routine, body: Code) -> Code:
        """Large routines count their variables, or memory would end before the call stack did."""
        build = self._build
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
            build.if_(is_full, [build.do(self._module.invoke(checks.stack_overflow))]),
            build.update(stacked, "+", size),
            build.try_(body, finally_=[build.update(stacked, "-", size)]),
        ]
