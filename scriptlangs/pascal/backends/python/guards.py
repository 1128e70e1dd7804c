"""Checks and overflow: a quick test in line, and a function for whatever fails it."""

import ast
from collections.abc import Callable
from math import inf

from scriptlangs.core.integers import wrap32
from scriptlangs.core.intervals import Interval
from scriptlangs.pascal.backends.python.module import Module
from scriptlangs.pascal.lowering import form
from scriptlangs.pascal.model import types
from scriptlangs.pascal.model.types import INTEGER, MIXED
from scriptlangs.pascal.runtime import checks, values


class Guards:
    def __init__(self, module: Module, value: Callable[[form.Operand], ast.expr]) -> None:
        self._module = module
        self._build = module.build
        self._value = value

    def check(self, node: form.Check) -> ast.expr:
        build, module, operand, fault = self._build, self._module, node.operand, node.fault
        first, again = module.reusable(self._value(operand))
        failure = module.serve(fault, again, *map(self._value, node.details))
        match node.test:
            case "range":
                test = self._is_within(first, again, operand.bounds, node.limits)
            case "points":
                return build.any_of(first, failure)
            case "defined":
                test = build.compare(first, "is not", build.constant(None))
            case "length":
                test = build.compare(
                    module.invoke(len, first), "<=", build.constant(node.limits[1])
                )
            case "finite":
                test = build.compare(build.constant(-inf), "<", first, "<", build.constant(inf))
            case "not disposed":
                test = build.compare(first, "!=", module.refer(checks.DISPOSED))
            case _:  # mostly the first part is defined, which settles it
                slot = values.first_simple_slot(node.type)
                if slot is None:
                    return module.serve(fault, first, *map(self._value, node.details))
                test = build.compare(build.index(first, slot), "is not", build.constant(None))
        return build.choose(test, again, failure)

    def _is_within(
        self, first: ast.expr, again: ast.expr, bounds: Interval, limits: Interval
    ) -> ast.expr:
        build, tests = self._build, []
        if bounds[0] < limits[0]:
            tests.append(build.compare(first, ">=", build.constant(limits[0])))
        if bounds[1] > limits[1] or not tests:
            tests.append(build.compare(again if tests else first, "<=", build.constant(limits[1])))
        return build.all_of(*tests)

    def narrow(self, node: form.Narrow) -> ast.expr:
        build, type, code = self._build, node.type, self._value(node.operand)
        assert isinstance(type, types.Ordinal)
        (low, high), module = type.extent, self._module
        if not (low or node.traps):
            return build.binary(code, "&", build.constant(high))
        first, again = module.reusable(code)
        if type is INTEGER:
            low = -high if node.traps else low
            slowly = module.invoke(checks.overflow if node.traps else wrap32, again)
        elif type is MIXED:
            slowly = module.invoke(checks.wrap_mixed, again)
        elif node.traps:
            slowly = module.invoke(checks.overflowed, again, module.refer(type))
        else:
            slowly = module.invoke(checks.wrapped, again, build.constant(low), build.constant(high))
        return build.choose(
            self._is_within(first, again, node.operand.bounds, (low, high)), again, slowly
        )
