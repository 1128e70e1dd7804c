"""Finding, reading and assigning variables.

A simple variable is a Python variable. One that something refers to lives in a list of one item,
and a simple var parameter is passed as two arguments, a container and a key.
"""

import ast

from scriptlangs.core.python.builder import Value
from scriptlangs.pascal import nodes, types
from scriptlangs.pascal.codegen.base import Base, Bounded, quoted
from scriptlangs.pascal.nodes import Expression
from scriptlangs.pascal.runtime import checks, heap
from scriptlangs.pascal.runtime.storage import defined, is_flat, is_simple
from scriptlangs.pascal.symbols import Variable

# How a variable is being used; "hold" is a write through a reference that lasts.
READ, WRITE, HOLD = "read", "write", "hold"


def is_boxed(variable: Variable) -> bool:
    return variable.is_aliased and not variable.by_reference and is_simple(variable.type)


def is_character_of_string(node: Expression) -> bool:
    return isinstance(node, nodes.Index) and isinstance(node.base.type, types.String)


class Variables(Base):
    holds = 0  # how many references have been written that the run must let go of

    def value(self, node: Expression) -> ast.expr:
        raise NotImplementedError

    def ordinal(self, node: Expression) -> Bounded:
        raise NotImplementedError

    def record_name(self, node: nodes.WithRecord) -> str:
        return f"_with{node.at}"

    def place(self, node: Expression, mode: str = READ, whole: bool = False) -> ast.expr:
        """A name or a subscript that is the variable. `whole` uses a record as one value."""
        build = self.build
        outer, build.offset = build.offset, node.at
        code: ast.expr
        match node:
            case nodes.Access():
                code = self.variable(node.variable)
            case nodes.Index():
                code = self._element(node, mode)
            case nodes.FieldAccess():
                code = build.index(self.fields(node, mode), node.field.slot)
            case nodes.WithRecord():
                code = build.name(self.record_name(node))
            case nodes.Dereference():
                cell = self._held(self.cell(node.base), mode)
                if (
                    whole
                    and self.iso
                    and isinstance(node.type, types.Record)
                    and node.type.body.part
                ):
                    cell = self.invoke(heap.whole, cell)
                code = build.index(cell, 0)
            case nodes.Buffer():
                code = build.index(self._held(self.place(node.file, mode), mode), 0)
            case nodes.Constant() if node.type.is_aggregate:
                code = build.constant(node.value)
            case _:
                code = self.value(node)
        build.offset = outer
        return code

    def variable(self, variable: Variable) -> ast.expr:
        name = self.name_of(variable)
        if variable.by_reference and is_simple(variable.type):
            return self.build.index(name, f"key_{name}")
        return self.build.index(name, 0) if is_boxed(variable) else self.build.name(name)

    def cell(self, pointer: Expression) -> ast.expr:
        """The cell of a pointer, list or object, checked to exist."""
        first, again = self.reusable(self.place(pointer))
        failure = self.invoke(checks.bad_pointer, again, self.text(quoted(pointer)))
        return self.build.any_of(first, failure)

    def _held(self, code: ast.expr, mode: str) -> ast.expr:
        if mode != HOLD or not self.iso:
            return code
        self.holds += 1
        return self.build.call(self.prepared("heap.hold"), code)

    def _element(self, node: nodes.Index, mode: str) -> ast.expr:
        build, type = self.build, node.base.type
        if isinstance(type, types.Array):
            array, index = self.place(node.base, mode), self.ordinal(node.index).code
            if isinstance(index, ast.Constant) and isinstance(index.value, int):
                return build.index(array, index.value - type.origin)
            if type.origin:
                index = build.binary(index, "-", build.constant(type.origin))
            return build.index(array, index)
        if isinstance(type, types.List):
            name = build.temporary()
            items = build.bind(name, build.index(self.cell(node.base), 0))
            return build.index(items, self.invoke(checks.position, name, self.value(node.index)))
        string = self.invoke(checks.Characters, *self.reference(node.base), self.refer(type))
        return build.index(string, self.value(node.index))

    def fields(self, node: nodes.FieldAccess, mode: str) -> ast.expr:
        """The list that holds a field: the record's own, or that of a variant."""
        build = self.build
        code = self.place(node.base, mode)
        for part, number in node.field.path:
            is_overlaid = not part.tag and node.at in self.switches.overlaid
            how = READ if mode == READ else WRITE
            how = how if self.is_checked(node) and not is_overlaid else "unchecked"
            first, again = self.reusable(code)
            is_active = build.compare(
                build.index(build.index(first, part.slot), 0), "==", build.constant(number)
            )
            details = map(build.constant, (number, node.field.name, how))
            entered = build.method(
                self.prepared("storage.selector", part), "enter", again, *details
            )
            code = self._held(build.choose(is_active, build.index(again, part.slot), entered), mode)
        return code

    def reference(self, node: Expression, mode: str = WRITE) -> list[ast.expr]:
        """A container and a key for a variable."""
        code = self.place(node, mode, whole=True)
        if isinstance(code, ast.Subscript):
            return [code.value, code.slice]
        return [self.build.list_of(code), self.build.constant(0)]

    def load(self, node: Expression) -> ast.expr:
        """The value of a variable, checked to be defined."""
        build, type = self.build, node.type
        if is_character_of_string(node):
            assert isinstance(node, nodes.Index)
            return self._character(node)
        code = self.place(node, whole=True)
        if type.is_aggregate and self.iso:
            return self._whole_value(code, node)
        if not type.is_aggregate and self._may_be_undefined(node):
            failure = checks.undefined_reference if type.is_reference else checks.undefined
            if isinstance(node, nodes.Buffer):
                failure = checks.undefined_buffer
            first, again = self.reusable(code)
            is_defined = build.compare(first, "is not", build.constant(None))
            code = build.choose(is_defined, again, self.invoke(failure, self.text(quoted(node))))
        return self.without_terminator(code, type)

    def _whole_value(self, code: ast.expr, node: Expression) -> ast.expr:
        """An array or a record, checked to have some defined part. Mostly the first one is."""
        build, type = self.build, node.type
        details = self.refer(type), self.text(quoted(node))
        if isinstance(type, types.Array):
            slot, parts = type.padding, [type.element]
        else:
            assert isinstance(type, types.Record)
            slot, parts = 0, [field.type for field in type.body.fields[:1]]
        if not parts or not is_simple(parts[0]):
            return self.invoke(defined, code, *details)
        first, again = self.reusable(code)
        is_defined = build.compare(build.index(first, slot), "is not", build.constant(None))
        return build.choose(is_defined, again, self.invoke(defined, again, *details))

    def without_terminator(self, code: ast.expr, type: types.Type) -> ast.expr:
        """A cstring variable holds its whole buffer; its value ends at the first zero."""
        if isinstance(type, types.String) and type.terminated:
            parts = self.build.method(code, "partition", self.build.constant(b"\0"))
            return self.build.index(parts, 0)
        return code

    def _may_be_undefined(self, node: Expression) -> bool:
        if node.type.is_reference or isinstance(node, nodes.Buffer):
            return True
        if isinstance(node, nodes.Access):
            variable = node.variable
            if variable.is_result:
                return True
            if variable in self.counters or (variable.is_parameter and not variable.by_reference):
                return False
        return self.iso

    def _character(self, node: nodes.Index) -> ast.expr:
        build, type = self.build, node.base.type
        assert isinstance(type, types.String)
        text, index = self.place(node.base), self.value(node.index)
        if type.terminated or not isinstance(text, ast.Name) or self.calls_routine(node.index):
            return self.invoke(checks.character_at, text, index, self.refer(type))
        first, again = self.reusable(index)
        is_inside = build.compare(build.constant(0), "<", first, "<=", self.invoke(len, text))
        character = build.index(text, build.binary(again, "-", build.constant(1)))
        return build.choose(is_inside, character, self.invoke(checks.position, text, again))

    def store(self, target: Expression, value: ast.expr, settle: bool = False) -> list[ast.stmt]:
        """Assign a value that fits. With `settle`, find the variable before evaluating it."""
        statements: list[ast.stmt] = []
        if is_character_of_string(target) or (settle and not _is_in_variant(target)):
            place = self.settled(target, statements)
        else:
            place = self.place(target, WRITE, whole=True)
        return statements + self.put(target, place, value)

    def settled(self, target: Expression, statements: list[ast.stmt]) -> ast.expr:
        """A place that can be used again and again, found by statements added here."""
        if is_character_of_string(target):
            assert isinstance(target, nodes.Index)
            string = self.settled(target.base, statements)
            index = self.keep(self.value(target.index), statements)
            return self.invoke(checks.character_at, string, index, self.refer(target.base.type))
        place = self.place(target, WRITE, whole=True)
        if isinstance(target, nodes.Access) or not isinstance(place, ast.Subscript):
            return place
        return self.build.index(
            self.keep(place.value, statements), self.keep(place.slice, statements)
        )

    def put(self, target: Expression, place: ast.expr, value: Value) -> list[ast.stmt]:
        """Assign to the `place` that was written for `target`."""
        build, type = self.build, target.type
        if isinstance(target, nodes.Index) and isinstance(place, ast.Call):
            string, index, _ = place.args  # as `settled` left a character of a string
            changed = self._with_character(string, index, target.base.type)
            return [build.assign("_source", value), *self.put(target.base, string, changed)]
        if isinstance(target, nodes.FieldAccess) and target.field.selects:
            assert isinstance(place, ast.Subscript)
            selector = self.prepared("storage.selector", target.field.selects)
            return [build.do(build.method(selector, "set_tag", place.value, value))]
        if not type.is_aggregate:
            if isinstance(target, nodes.Access):
                self.note_assignment(target.variable)
            return [build.assign(place, value)]
        if is_flat(type):
            return [build.assign(build.slice(place, None, None), value)]
        copy = self.prepared("storage.copier", type)
        return [build.assign("_source", value), build.do(build.call(copy, place, "_source"))]

    def _with_character(self, string: ast.expr, index: ast.expr, type: types.Type) -> ast.expr:
        build = self.build
        slowly = self.invoke(checks.with_character, string, index, "_source", self.refer(type))
        before = build.slice(string, None, build.binary(index, "-", build.constant(1)))
        start = build.binary(before, "+", build.index(self.refer(checks.CHARACTERS), "_source"))
        is_inside = build.compare(build.constant(0), "<", index, "<=", self.invoke(len, string))
        return build.choose(
            is_inside, build.binary(start, "+", build.slice(string, index, None)), slowly
        )

    def note_assignment(self, variable: Variable, rebinding: bool = False) -> None:
        self.facts.pop(variable, None)
        if not rebinding and (is_boxed(variable) or variable.by_reference):
            return
        if variable.owner is self.program.main and variable.is_shared:
            self.function.globals.add(self.name_of(variable))
        elif variable.owner is not self.function.routine:
            self.function.nonlocals.add(self.name_of(variable))

    def clone(self, node: Expression) -> ast.expr:
        """The value of an expression, sharing no storage with a variable."""
        code, type = self.value(node), node.type
        if not type.is_aggregate or isinstance(node, nodes.RoutineCall):
            return code
        return self.build.call(self.prepared("storage.cloner", type), code)


def _is_in_variant(node: Expression) -> bool:
    while isinstance(node, nodes.Index | nodes.FieldAccess):
        if isinstance(node, nodes.FieldAccess) and node.field.path:
            return True
        node = node.base
    return False
