"""The Python of a marked program, in which a debugger can find every variable."""

import ast
from collections.abc import Iterator, Mapping

from scriptlangs.pascal.backends.python.expressions import Expressions
from scriptlangs.pascal.backends.python.functions import Functions
from scriptlangs.pascal.backends.python.module import Module
from scriptlangs.pascal.debugging.marks import REACH
from scriptlangs.pascal.dialect import Dialect
from scriptlangs.pascal.lowering import form
from scriptlangs.pascal.model.symbols import Routine, Variable

# The local that holds the site last reached in a call, and the globals that lead to the debugger.
SITE = "_site"
ON_REACH, ON_RETURN, ON_UNWINDING = "_reach", "_returned", "_unwinding"


def generate(
    module: Module, main: form.Function, dialect: Dialect, sites: Mapping[int, int]
) -> list[ast.stmt]:
    """`sites` has the number for each mark's offset."""
    for function in _all_of(main):
        _expose(function.routine)
    functions = _Functions(module, _Expressions(module, dialect, sites))
    definitions = [functions.define(each) for each in (*main.inner, main)]
    build = module.build
    for node in [it for each in definitions for it in ast.walk(each) if isinstance(it, ast.Try)]:
        if node.finalbody:
            build.offset = node.lineno - 1
            tell = [build.do(build.call(ON_UNWINDING)), build.raise_()]
            node.body = [build.try_(node.body, (module.refer(Exception), None, tell))]
    return module.prelude + definitions


def _all_of(function: form.Function) -> Iterator[form.Function]:
    yield function
    for each in function.inner:
        yield from _all_of(each)


def _expose(routine: Routine) -> None:
    """An expression that is typed later may refer to any variable, or pass it by reference."""
    for each in (*routine.parameters, *routine.variables) if not routine.external else ():
        if isinstance(each, Variable):
            each.is_aliased = each.is_shared = True


class _Expressions(Expressions):
    def __init__(self, module: Module, dialect: Dialect, sites: Mapping[int, int]) -> None:
        super().__init__(module, dialect)
        self._sites = sites

    def value(self, node: form.Operand) -> ast.expr:
        build = self._build
        if isinstance(node, form.Apply) and node.operation == REACH:
            with build.at(node.at):
                site = build.bind(SITE, build.constant(self._sites[node.at]))
                return build.any_of(build.call(ON_REACH, site), *map(self.value, node.operands))
        code = super().value(node)
        if isinstance(node, form.Call):
            with build.at(node.at):
                return build.call(ON_RETURN, SITE, self._module.refer(node.routine), code)
        return code


class _Functions(Functions):
    def __init__(self, module: Module, expressions: Expressions) -> None:
        super().__init__(module, expressions)
        self._outer_names: list[str] = []

    def define(self, function: form.Function) -> ast.stmt:
        """An inner routine mentions all that lies around it, so that its frame has that too."""
        build, routine, outer = self._build, function.routine, self._outer_names
        named = [*routine.variables, *filter(None, [routine.result])]
        own: list[Variable | Routine] = [*named, *(each.routine for each in function.inner)]
        self._outer_names = [*outer, *self._parameters(routine), *map(self._module.name_of, own)]
        definition = super().define(function)
        self._outer_names = outer
        assert isinstance(definition, ast.FunctionDef)
        definition.body.insert(0, build.assign(SITE, build.constant(None)))
        if outer:
            mention = build.do(build.tuple_of(*outer))
            definition.body.append(build.if_(build.constant(False), [mention]))
        return definition
