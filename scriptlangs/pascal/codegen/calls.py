"""Calls of the program's routines and of the built-ins."""

import ast
from importlib import import_module
from typing import Any

from scriptlangs.core.python.builder import Value
from scriptlangs.pascal import nodes, types
from scriptlangs.pascal.builtins import Parameter, Signature
from scriptlangs.pascal.codegen.base import Bounded, quoted
from scriptlangs.pascal.codegen.expressions import Expressions
from scriptlangs.pascal.codegen.variables import HOLD, WRITE
from scriptlangs.pascal.nodes import Expression
from scriptlangs.pascal.runtime import checks
from scriptlangs.pascal.runtime.storage import initial_value, is_simple
from scriptlangs.pascal.symbols import Routine, Variable
from scriptlangs.pascal.types import ANY_INTEGER, INTEGER, Ordinal, Type

_RESULTS: dict[str, Type] = {
    "integer": ANY_INTEGER,
    "word": ANY_INTEGER,
    "real": types.REAL,
    "string": types.ANY_STRING,
}
_CHANGE_FILE = ("get", "put", "reset", "rewrite", "page")


def implementation(signature: Signature) -> Any:
    module, _, name = signature.code.partition(".")
    return getattr(import_module(f"scriptlangs.pascal.library.{module}"), name)


class Calls(Expressions):
    def call(self, node: nodes.RoutineCall | nodes.BuiltinCall) -> ast.expr:
        if isinstance(node, nodes.RoutineCall):
            return self._routine_call(node)
        code = self._library_call(node, []) if node.builtin.code else self._inline_function(node)
        if node.at in self.switches.untrapped:
            hush = self.build.method("machine", "hush")
            return self.build.method("machine", "unhush", hush, code)
        return code

    def _routine_call(self, node: nodes.RoutineCall) -> ast.expr:
        build, routine = self.build, node.routine
        holds = self.holds
        arguments: list[Value] = []
        for parameter, argument in zip(routine.parameters, node.arguments, strict=True):
            arguments += self._argument(routine, parameter, argument)
        name = self.name_of(routine)
        if routine.external:
            from scriptlangs.pascal.library import native

            return self.invoke(native.call, "machine", self.refer(routine), *arguments)
        code = build.call(name, *arguments)
        if self.holds == holds:
            return code
        self.holds = holds
        return build.call(self.prepared("heap.release"), self.held_depth(), code)

    def held_depth(self) -> ast.expr:
        return self.invoke(len, self.prepared("heap.held"))

    def _argument(
        self, routine: Routine, parameter: Variable | Routine, node: Expression
    ) -> list[Value]:
        if isinstance(node, nodes.RoutineValue):
            return [self.name_of(node.routine)]
        assert isinstance(parameter, Variable)
        if not parameter.by_reference:
            return [self.clone(node)]
        if routine.external:
            return [self.value(node) if isinstance(node, nodes.Constant) else self.extent(node)]
        if is_simple(parameter.type):
            return list(self.reference(node, HOLD))
        return [self.place(node, HOLD, whole=True)]

    def extent(self, node: Expression) -> ast.expr:
        """A variable as bytes: the whole variable that it is part of, and where in that it lies."""
        from scriptlangs.pascal.layout import StringLayout, layout_of, offset_of
        from scriptlangs.pascal.library.extents import Extent

        build = self.build
        type, offset = node.type, build.constant(0)
        while isinstance(node, nodes.FieldAccess | nodes.Index):
            outer = node.base.type
            if isinstance(node, nodes.FieldAccess):
                assert isinstance(outer, types.Record)
                if node.field.path or outer.holds_file:
                    break
                step = build.constant(offset_of(outer, node.field))
            elif isinstance(outer, types.Array):
                step = build.binary(self.value(node.index), "-", build.constant(outer.index.low))
                step = build.binary(step, "*", build.constant(layout_of(outer.element).size))
            elif isinstance(layout := layout_of(outer), StringLayout):
                step = build.binary(self.value(node.index), "+", build.constant(layout.prefix - 1))
            else:
                break
            node, offset = node.base, build.binary(step, "+", offset)
        details = self.refer(node.type), offset, self.refer(type)
        return self.invoke(Extent, *self.reference(node), *details)

    def file(self, node: Expression, changing: bool = True) -> ast.expr:
        code = self.place(node, WRITE)
        if changing and self.iso and "held buffer" in self.program.uses:
            return self.build.call(self.prepared("heap.unheld"), code)
        return code

    def _library_call(self, node: nodes.BuiltinCall, places: list[ast.expr]) -> ast.expr:
        """`places` has the settled place of each argument that the call will assign to."""
        signature, given = node.builtin, list(node.arguments)
        function = implementation(signature)
        code = getattr(getattr(function, "__wrapped__", function), "__code__", None)
        arguments: list[Value] = (
            ["machine"] if code and code.co_varnames[:1] == ("machine",) else []
        )
        if signature.name.startswith(("connection.", "recordset.")):
            arguments.append(self._object(given.pop(0)))
        if signature.has_own_rule:
            return self.invoke(function, *arguments, *map(self.value, given))
        remaining = iter(places)
        for parameter, argument in zip(signature.parameters, given, strict=False):
            if not parameter.mode:
                arguments += self._library_argument(signature, parameter, argument)
            elif not isinstance(argument, nodes.Omitted):
                place = next(remaining)
                if parameter.mode == "var":
                    arguments.append(self.without_terminator(place, argument.type))
        return self.invoke(function, *arguments)

    def _library_argument(
        self, signature: Signature, parameter: Parameter, node: Expression
    ) -> list[Value]:
        match parameter.kind:
            case "file" | "text" | "dir":
                return [self.file(node, signature.name in _CHANGE_FILE)]
            case "list" | "connection":
                return [self._object(node)]
            case "element":
                return [self.clone(node)]
            case "variable" | "characters":
                return [self.extent(node)]
        return [self.value(node)]

    def _object(self, node: Expression) -> ast.expr:
        return self.build.index(self.cell(node), 0)

    def _inline_function(self, node: nodes.BuiltinCall) -> ast.expr:
        build, name, first = self.build, node.builtin.name, node.arguments[0]
        if name == "odd":
            bit = build.binary(self.value(first), "&", build.constant(1))
            return build.compare(bit, "==", build.constant(1))
        if name == "length":
            is_list = isinstance(first.type, types.List)
            return self.invoke(len, self._object(first) if is_list else self.value(first))
        if name == "concat":
            pieces = build.tuple_of(*map(self.value, node.arguments))
            return build.method(build.constant(b""), "join", pieces)
        if name == "ptr":
            return self.value(first)
        file = self.place(first)
        if first.type is not types.TEXT:
            return build.method(file, name)
        file, again = self.reusable(file)
        is_used_up = build.compare(
            build.attribute(file, "next"), ">=", build.attribute(again, "stop")
        )
        return build.all_of(is_used_up, build.method(again, name))

    def library_procedure(self, node: nodes.BuiltinCall) -> list[ast.stmt]:
        build, parameters = self.build, node.builtin.parameters
        statements: list[ast.stmt] = []
        pairs = [pair for pair in zip(parameters, node.arguments, strict=False) if pair[0].mode]
        outputs = [
            (index, parameter.kind, target, self.settled(target, statements))
            for index, (parameter, target) in enumerate(pairs)
            if not isinstance(target, nodes.Omitted)
        ]
        call = self._library_call(node, [place for *_, place in outputs])
        if not outputs:
            return [build.do(call)]
        results = self.keep(call, statements)
        stores = []
        for index, kind, target, place in outputs:
            code = build.index(results, index)
            source, checked = _RESULTS.get(kind, types.WORD), self.is_checked(node)
            code = self.convert(code, source, target.type, checked and kind != "bits")
            stores += self.put(target, place, code)
        # A failure that was trapped gives no results.
        return [*statements, build.if_(results, stores)]

    def step(self, node: nodes.BuiltinCall) -> list[ast.stmt]:
        """`inc` and `dec`."""
        target, type = node.arguments[0], node.arguments[0].type
        assert isinstance(type, Ordinal)
        statements: list[ast.stmt] = []
        place = self.settled(target, statements)
        steps = Bounded(self.build.constant(1), 1, 1)
        if len(node.arguments) > 1:
            steps = self.ordinal(node.arguments[1])
        symbol = "+" if node.builtin.name == "inc" else "-"
        moved = self.combine(self.declared(place, type), symbol, steps)
        if type in (INTEGER, types.WORD):
            moved = self.narrow(moved, type)
        moved = self.fit(moved, type, "the value", self.is_checked(node))
        return statements + self.put(target, place, moved.code)

    def fresh(self, type: Type) -> ast.expr:
        """A new variable."""
        if is_simple(type):
            return self.build.constant(initial_value(type, self.iso))
        return self.build.call(self.prepared("storage.maker", type))

    def new(self, node: nodes.BuiltinCall) -> list[ast.stmt]:
        build, pointer = self.build, node.arguments[0]
        type = pointer.type
        if isinstance(type, types.Object):
            from scriptlangs.pascal.library import databases

            cell = build.list_of(self.invoke(databases.create, "machine", self.refer(type)))
        elif not isinstance(type, types.Pointer):
            cell = build.list_of(build.list_of())
        elif type.target.cells > types.MAX_CELLS:
            cell = self.invoke(checks.too_large, self.refer(type.target))
        elif len(node.arguments) > 1:
            cell = build.call(self.prepared("heap.new"), self.refer(type.target), self._tags(node))
        else:
            cell = build.list_of(self.fresh(type.target))
        if isinstance(pointer, nodes.Access) and pointer.variable.owner is None:
            return [build.do(build.method("machine", "clear_errors"))]
        return self.store(pointer, cell)

    def _tags(self, node: nodes.BuiltinCall) -> ast.expr:
        return self.build.tuple_of(*map(self.value, node.arguments[1:]))

    def dispose(self, node: nodes.BuiltinCall) -> list[ast.stmt]:
        build, pointer = self.build, node.arguments[0]
        if isinstance(pointer, nodes.Access) and pointer.variable.owner is None:
            return [build.do(build.method("machine", "clear_errors"))]
        statements: list[ast.stmt] = []
        is_variable = isinstance(pointer, nodes.Access | nodes.Index | nodes.FieldAccess)
        place = self.settled(pointer, statements) if is_variable else self.value(pointer)
        type = pointer.type.target if isinstance(pointer.type, types.Pointer) else pointer.type
        name = self.text(quoted(pointer))
        disposal = build.call(
            self.prepared("heap.dispose"), place, name, self.refer(type), self._tags(node)
        )
        statements.append(build.do(disposal))
        return statements + (self.put(pointer, place, build.constant(None)) if is_variable else [])

    def packing(self, node: nodes.BuiltinCall) -> list[ast.stmt]:
        loose, start, tight = node.arguments
        is_packing = node.builtin.name == "pack"
        call = self.build.call(
            self.prepared("heap.transfer"),
            self.value(loose) if is_packing else self.place(loose, WRITE),
            self.value(start),
            self.place(tight, WRITE) if is_packing else self.value(tight),
            self.refer((loose.type, tight.type)),
            self.build.constant(is_packing),
        )
        return [self.build.do(call)]
